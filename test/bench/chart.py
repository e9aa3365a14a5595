"""Draws a benchmark's figures as bars."""

from html import escape

COLOURS = ("#9ecae1", "#2171b5", "#fdbe85", "#d94701")
LEFT, WIDTH, BAR = 170, 440, 9


def draw(path, title, series, rows):
    """`rows` has a value for each of the `series`, by label."""
    most = max(max(values) for values in rows.values())
    parts = [f'<text x="10" y="20" font-weight="bold">{escape(title)}</text>']
    for at, (name, colour) in enumerate(zip(series, COLOURS, strict=False)):
        parts.append(f'<rect x="{10 + 160 * at}" y="32" width="10" height="10" fill="{colour}"/>')
        parts.append(f'<text x="{24 + 160 * at}" y="41">{escape(name)}</text>')
    top = 56
    for label, values in rows.items():
        parts.append(f'<text x="{LEFT - 8}" y="{top + 22}" text-anchor="end">{escape(label)}</text>')
        for value, colour in zip(values, COLOURS, strict=False):
            parts.append(
                f'<rect x="{LEFT}" y="{top}" width="{WIDTH * value / most:.0f}" height="{BAR - 1}" fill="{colour}"/>'
            )
            top += BAR
        top += BAR
    frame = f'<svg xmlns="http://www.w3.org/2000/svg" width="660" height="{top}" font-family="sans-serif" font-size="12">'
    path.write_text("\n".join([frame, '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"]))
