from platewright.model import *
from platewright.io.toml import load, save
