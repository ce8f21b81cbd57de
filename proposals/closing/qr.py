import segno


def qr_code(link: str) -> str:
    """As a `data:` address, with the quiet border that scanners need."""
    return segno.make_qr(link, error="m").svg_data_uri(light="#fff", border=4, omitsize=True)
