title: "Three sources on multi-objective optimisation, rerun: which published numbers hold?"
studies: [mocde, decomposition]
