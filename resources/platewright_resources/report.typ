// The layout of the PDF report. All its text comes from report.json as strings, which typst never reads as markup.
#let report = json("report.json")

#let (ink, accent, quiet, rule, wash) = ("#1c2733", "#1f4e79", "#5f6b78", "#c9d1d9", "#eef2f6").map(rgb)
#let (alarm, alarm-wash) = (rgb("#a4400b"), rgb("#fdf4e9"))
#let small(body) = text(size: 6.6pt, weight: "regular", fill: quiet, body)
#let shortened(words, most) = {
  let letters = words.replace("\n", " ").clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { letters.join() }
}

#set document(title: report.title)
#set text(font: "DejaVu Sans", size: 8.2pt, fill: ink, lang: "en", ligatures: false)
#set par(leading: 0.62em, spacing: 1em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 17mm, bottom: 20mm),
  footer: context {
    line(length: 100%, stroke: 0.4pt + rule)
    v(-1mm)
    small[#shortened(report.title, 70) #h(1fr) #report.imprint #h(6mm)
      Page #counter(page).display() of #counter(page).final().first()]
  },
)
// A very long word may break anywhere, rather than run off the page.
#show regex("[^\s\u{200b}]{28,}"): word => word.text.clusters().join("\u{200b}")

#set heading(numbering: "1.1")
#show heading.where(level: 1): it => block(
  above: 9mm, below: 4mm, width: 100%, inset: (bottom: 2mm), stroke: (bottom: 0.8pt + accent), sticky: true,
  text(size: 12.5pt, fill: accent)[#if it.numbering != none [#counter(heading).display() #h(2mm)]#it.body],
)
#show heading.where(level: 2): set text(size: 9.8pt, fill: accent)
#show heading.where(level: 2): set block(above: 6mm, below: 3mm)

#let title-line(words) = if words != "" {
  block(sticky: true, above: 5mm, below: 2mm, text(size: 7.8pt, weight: "bold", words))
}

#let cell(entry, kind) = {
  if type(entry) == str { entry = (text: entry, note: "", flagged: false) }
  let words = if kind == "n" { entry.text.replace(" ", "\u{a0}") } else { entry.text }
  if entry.flagged { text(fill: alarm, style: "oblique", words) } else { words }
  if entry.note != "" { linebreak() + if entry.flagged { entry.note } else { small(entry.note) } }
}

// Columns take their natural widths, and share the `spare` width.
#let set-out(it, rows, spare: 0pt, size: 7.4pt) = {
  let kinds = it.kinds.clusters()
  let cells(row) = row.zip(kinds).map(((entry, kind)) => cell(entry, kind))
  let slack = calc.min(spare / kinds.len(), 12mm)
  let rest(x) = if x == kinds.len() - 1 { spare - slack * kinds.len() } else { 0pt }
  set text(size: size)
  set par(leading: 0.45em)
  set table.cell(breakable: false)
  table(
    columns: kinds.len(),
    align: kinds.map(kind => if kind == "n" { right } else { left }),
    inset: (x, _) => (
      y: 1.25mm,
      left: 1.5mm + if kinds.at(x) == "n" { slack } else { 0pt },
      right: 1.5mm + rest(x) + if kinds.at(x) == "n" { 0pt } else { slack },
    ),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + quiet } else { 0.3pt + rule }),
    fill: (_, y) => if y == 0 { wash },
    table.header(..cells(it.heads).map(strong)),
    ..rows.map(cells).flatten(),
  )
}

// A long, narrow table is folded into parts side by side. A crowded one gets smaller type.
#let fitted(it) = layout(space => {
  let natural(rows) = measure(set-out(it, rows)).width + 0.05pt
  let needed = natural(it.rows)
  if needed > space.width {
    return set-out(it, it.rows, size: if it.kinds.matches("n").len() >= 4 { 6.6pt } else { 7.4pt })
  }
  let folds = calc.clamp(calc.floor(calc.min((space.width + 5mm) / (needed + 5mm), it.rows.len() / 12)), 1, 4)
  if folds == 1 { return set-out(it, it.rows, spare: space.width - needed) }
  let width = (space.width + 5mm) / folds - 5mm
  let parts = it.rows.chunks(calc.ceil(it.rows.len() / folds))
  grid(columns: (1fr,) * folds, gutter: 5mm, ..parts.map(rows => set-out(it, rows, spare: width - natural(rows))))
})

#let data-table(it) = {
  title-line(it.title)
  block(breakable: it.rows.len() > 14, above: 2mm, below: 4mm, {
    fitted(it)
    if it.note != "" { block(above: 2mm, par(leading: 0.45em, small(it.note))) }
  })
}

#let picture(it) = {
  set par(leading: 0.45em)
  if it.title != "" { block(below: 1.4mm, text(size: 7.8pt, weight: "bold", it.title)) }
  if it.note != "" { block(above: 0mm, below: 1mm, small(it.note)) }
}

// Titles and figures stand in rows of their own, so that the figures of a row are level.
#let gallery(it) = for row in it.pictures.chunks(it.columns) {
  let filled(cells) = cells + ([],) * (it.columns - row.len())
  block(breakable: false, above: 4.5mm, below: 4.5mm, grid(
    columns: (1fr,) * it.columns, column-gutter: 4mm, row-gutter: 1.5mm,
    ..filled(row.map(picture)),
    ..filled(row.map(each => image(each.file, width: 100%, alt: each.title))),
  ))
}

#let facts(it) = block(breakable: false, above: 3mm, below: 4mm, grid(
  columns: (30mm, 1fr), column-gutter: 3mm, row-gutter: 2.2mm,
  ..it.entries.map(((term, words)) => (text(fill: quiet, term), words)).flatten(),
))

#let warnings(it) = for (code, message) in it.entries {
  block(
    width: 100%, breakable: false, spacing: 1.5mm, inset: (x: 3mm, y: 2mm), fill: alarm-wash,
    stroke: (left: 1.5pt + alarm), text(size: 7.6pt)[#text(fill: alarm, weight: "bold", code) #h(1.5mm) #message],
  )
}

#let blocks(all) = for it in all {
  (
    Heading: it => heading(level: 2, it.text),
    Paragraph: it => block(sticky: it != all.last(), par(it.text)),
    Facts: facts,
    Warnings: warnings,
    Table: data-table,
    Gallery: gallery,
  ).at(it.kind)(it)
}

#let signatures = table(
  columns: (26mm, 1fr, 1fr, 30mm), rows: (auto,) + (9mm,) * report.signatories.len(),
  align: horizon, stroke: 0.4pt + rule, inset: (x: 2mm, y: 1.3mm),
  ..("", "Name", "Signature", "Date").map(small),
  ..report.signatories.map(role => (role, [], [], [])).flatten(),
)

// The summary is one page, whatever it holds: if need be it is made smaller.
#grid(rows: (1fr, auto), columns: 100%, row-gutter: 4mm, layout(space => {
  let summary = block(width: space.width, {
    text(size: 7.5pt, fill: quiet, tracking: 0.8pt)[CALCULATION REPORT · SUMMARY]
    block(
      above: 3mm, below: 4mm, width: 100%, inset: (bottom: 3mm), stroke: (bottom: 1.2pt + accent),
      text(size: 16pt, weight: "bold", fill: accent, report.title),
    )
    blocks(report.summary)
  })
  let share = calc.min(1, space.height / measure(summary).height)
  place(top + left, scale(share * 100%, origin: top + left, reflow: true, summary))
}), signatures)

#pagebreak()
#outline(depth: 1)
#for chapter in report.chapters {
  heading(level: 1, chapter.title)
  blocks(chapter.blocks)
}
