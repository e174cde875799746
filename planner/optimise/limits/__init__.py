"""The limits: each is declared once, and its rows, breaches and easing follow from that."""
