// Pandoc's template for the paper on a machine without TeX. It mirrors main.tex.
#set document(date: none)
#set page(paper: "a4", margin: (x: 2.2cm, y: 2.1cm), numbering: "1")
#set text(font: "New Computer Modern", size: 10pt, lang: "en")
#set par(justify: true)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.5em, below: 0.9em)
#show heading.where(level: 4): it => strong(it.body)
#set table(stroke: none, align: left, inset: (x: 3pt, y: 2.5pt))
#show table: set par(justify: false)
#show figure: set block(above: 1.6em, below: 1.6em)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: it => block(sticky: true, width: 100%, align(left, text(9pt, it)))

#let exhibit(name, caption, size, body, long: false, turned: false) = {
  let whole = {
    show figure: set block(breakable: long)
    [#figure(text(size, body), kind: table, caption: caption)#name]
  }
  if turned { page(flipped: true, whole) } else { whole }
}

#align(center)[
  #text(16pt)[$title$]

  $for(author)$$author$$sep$, $endfor$
]
#pad(x: 1cm, y: 0.5cm, text(9pt)[
  #align(center)[*Abstract*]

  $abstract$
])

$body$
