"""Colours that stay apart under colour blindness: Okabe and Ito's, then some of Paul Tol's."""

COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"),
    *("#332288", "#882255", "#999933", "#117733", "#aa4499", "#444444"),
)
