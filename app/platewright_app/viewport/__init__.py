"""The view of the plate: PyVista draws its surface, and Qt draws symbols and text over that."""
