"""Clients as rows of a spreadsheet. What is written can be read back, in any language."""

from itertools import islice

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from calculations.errors import refusal
from proposals.clients.tax_ids import tax_id_label
from proposals.models import Client
from readers.tables.base import Limits
from readers.tables.records import Record, read_records
from tenants.models import Company
from ui.workbook import Book

MOST_ROWS = 10_000
LIMITS = Limits(bytes=5 * 2**20, columns=200)
COLUMNS = {
    "name": ("Nome", "Name", "Nombre", "Nome completo", "Nome do cliente", "Razão social", "Razón social", "Cliente", "Client"),
    "kind": ("Tipo", "Type", "Tipo de pessoa", "Tipo de persona"),
    "tax_id": ("CPF/CNPJ", "CNPJ/CPF", "CPF", "NIF", "NIPC", "Contribuinte", "Cédula/NIT", "Cédula", "Documento", "Tax id"),
    "company_tax_id": ("CNPJ", "NIT"),
    "email": ("E-mail", "Correo", "Correo electrónico", "Correio eletrónico"),
    "phone": ("Telefone", "Teléfono", "Phone", "Celular", "Telemóvel", "WhatsApp", "Fone"),
    "language": ("Idioma", "Língua", "Language"),
    "place": ("Cidade", "Ciudad", "Town", "City", "Município", "Localidade", "Concelho"),
    "state": ("UF", "Estado", "Distrito", "Departamento", "State"),
    "address": ("Endereço", "Morada", "Dirección", "Address", "Logradouro"),
}  # fmt: skip

Row = tuple[int, dict[str, str]]
"""A line's number and its cells by column."""


def read_rows(upload: UploadedFile, market: str) -> list[Row]:
    LIMITS.check_bytes(upload.size or 0)
    records = read_records(upload.read(), upload.name or "", COLUMNS, ["name"], LIMITS)
    rows = ((record.line, _cells(record, market)) for record in records)
    filled = list(islice((row for row in rows if row[1]), MOST_ROWS + 1))
    if len(filled) > MOST_ROWS:
        raise refusal("", "The file has more than {limit} clients. Split it.", limit=MOST_ROWS)
    if not filled:
        raise refusal("", "The file has no clients under its header.")
    return filled


def _cells(record: Record, market: str) -> dict[str, str]:
    cells = {key: " ".join(record.text(key).split()) for key in COLUMNS}
    number = cells["tax_id"] or cells["company_tax_id"]
    if market == "BR" and number.isdecimal() and len(number) >= 9:
        # A spreadsheet drops a number's leading zeros.
        number = number.zfill(11 if len(number) <= 11 else 14)
    return {key: text for key, text in (cells | {"tax_id": number, "company_tax_id": ""}).items() if text}


def workbook(company: Company) -> bytes:
    """A row for each site. Erased clients are left out."""
    book = Book()
    sheet = book.sheet(_("Clients"), [36, 12, 22, 32, 20, 10, 30, 40])
    heads = [_("Name"), _("Type"), tax_id_label(company.market), _("E-mail"), _("Phone"), _("Language")]
    sheet.heads(*heads, _("Town"), _("Address"), left=8)
    sheet.freeze()
    for client in Client.objects.filter(erased_at=None).prefetch_related("sites").iterator(500):
        details = (client.name, client.get_kind_display(), client.tax_id, client.email, client.phone)
        for place, address in [(site.place, site.address) for site in client.sites.all()] or [("", "")]:
            sheet.add(*details, client.language, place, address)
    return book.content()
