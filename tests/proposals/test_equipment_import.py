from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from proposals.equipment.importing import import_rows, plan_import
from proposals.equipment.sheets import read_rows
from proposals.models import Battery, ChargeController, Inverter, Kit, OffGridInverter, Panel
from tenants.routing import company_url

SUPPLIER = """Tabela de preços
Tipo;Marca;Modelo;Potência;Preço (R$);Voc (V);Coef. Voc (%/°C);Tensão máxima CC;\
Tensão;Capacidade (Ah);DoD;Vida útil;Corrente;Módulo;Qtd. módulos;Inversor
Kit;Demo;K8;;R$ 6.100,00;;;;;;;;;Demo M600;8;S5
Módulo fotovoltaico;Demo;M600;600 Wp;R$ 512,30;51,2;-0,25
Inversor;Demo;S5;5000 W;R$ 2.350,00;;;600
Inversor híbrido;Demo;H3;3,6;R$ 4.000,00;;;;48
Bateria;Demo;B100;;R$ 5.900,50;;;;51,2;100;90%;12
Controlador de carga;Demo;C60;;R$ 900,00;;;150;48;;;;60
Cabo para módulos;Demo;6 mm;;R$ 5,00
"""


def upload(text, encoding="utf-8"):
    return SimpleUploadedFile("list.csv", text.encode(encoding))


def test_a_list_is_previewed_then_saved_and_again_changes_nothing(in_company, owner, signed_in):
    browser, url = signed_in(owner), company_url(in_company, "equipment-import")
    preview = browser.post(url, {"file": upload(SUPPLIER, "cp1252")})
    assert preview.context["plan"].counts == {"new": 6, "changed": 0, "unchanged": 0}
    assert preview.context["plan"].skipped == [(9, "6 mm")]
    assert not Battery.objects.exists()
    browser.post(url, {"rows": preview.context["rows"]})
    kit, battery = Kit.objects.get(), Battery.objects.get()
    assert (kit.cost, kit.kwp, kit.inverter.power_kw, kit.inverter.max_dc_voltage) == (6100, 4.8, 5, 600)
    assert (kit.panel.cost, kit.panel.voc_coefficient) == (Decimal("512.3"), Decimal("-0.0025"))
    assert (battery.kwh, battery.depth_of_discharge) == (Decimal("5.12"), Decimal("0.9"))
    assert OffGridInverter.objects.get(is_hybrid=True).power_kw == Decimal("3.6")
    assert ChargeController.objects.get().current_a == 60
    assert import_rows(in_company, read_rows(upload(SUPPLIER))).counts == {
        "new": 0,
        "changed": 0,
        "unchanged": 6,
    }


@pytest.mark.parametrize(
    "text", ["Fabricante;Producto;Precio\nDEMO;m600;499,90\n", "Product,Unit cost,Voc\nDemo M600,499.90,\n"]
)
def test_new_prices_change_nothing_else(in_company, text):
    import_rows(in_company, read_rows(upload(SUPPLIER)))
    (change,) = import_rows(in_company, read_rows(upload(text), "panels")).changes
    assert change.values == {"cost": (Decimal("512.3"), Decimal("499.9"))}
    assert Panel.objects.get(model="M600").voc == Decimal("51.2")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Inversor;Demo;X;500;R$ 10,00", "W or in kW"),
        ("Inversor;Demo;X;5;sob consulta", "sob consulta"),
        ("Módulo;Demo;X;6000 W;R$ 10,00", "at most 2,000 W"),
        ("Bateria;Demo;X;;R$ 10,00", "A new item needs"),
        ("Inversor;Demo;S5;5000 W;R$ 10,00", "Line 5"),
        ("Kit;Demo;X;;R$ 10,00;;;;;;;;;Other;8;S5", "“Other” is neither"),
        (";Demo;X;5;R$ 10,00", "kind of equipment"),
        ("Inversor;Demo;;5;R$ 10,00", "model is missing"),
    ],
)
def test_one_bad_line_is_named_and_nothing_is_saved(in_company, line, cause):
    ((number, message),) = import_rows(in_company, read_rows(upload(SUPPLIER + line))).faults
    assert (number, cause in message) == (10, True), message
    assert not Inverter.objects.filter(manufacturer="Demo").exists()


def test_the_api_asks_about_a_doubtful_number(in_company, api_client):
    api, url = api_client(in_company), reverse("api-equipment-import")
    text = "Tipo\tModelo\tPotencia (kW)\tPrecio\nInversor\tS5\t5\t2.350\n"
    refused = api.post(url, {"file": upload(text)}, format="multipart")
    assert (refused.status_code, "decimal_mark" in refused.text) == (400, True)
    assert api.post(url, {"file": upload(text), "decimal_mark": ","}, format="multipart").json()["new"] == 1
    assert Inverter.objects.get(model="S5").cost == 2350
    assert not plan_import(in_company, read_rows(upload(text), "", ",")).changes
