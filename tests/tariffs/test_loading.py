from datetime import date
from decimal import Decimal

from django.core.management import call_command
from stdnum.br import cnpj

from tariffs.loading import load_catalogue
from tariffs.models import CosipTable, Distributor, IcmsBand, IcmsTable, TariffVersion
from tariffs.sources import SHIPPED_SOURCES


def test_the_command_loads_once(db, capsys):
    call_command("load_catalogue")
    assert (Distributor.objects.count(), TariffVersion.objects.count()) == (39 + 6, 42 + 1)
    assert TariffVersion.history.count() == 43
    call_command("load_catalogue")
    assert capsys.readouterr().out.endswith(": 0 entries added.\n")


def test_staff_edits_and_deletions_stand(catalogue):
    edited = TariffVersion.objects.filter(
        distributor__code="light", subgroup="B1", valid_to=date(2027, 3, 14)
    )
    edited.update(te=Decimal("0.4"), valid_from=date(2026, 4, 1))
    Distributor.objects.filter(code="ceres").delete()
    Distributor.objects.filter(code="ceral").update(code="ceral-araruama")
    IcmsBand.objects.filter(up_to_kwh=50).delete()
    CosipTable.objects.all().delete()
    assert load_catalogue() == 0
    assert edited.get().te == Decimal("0.4")
    assert not IcmsBand.objects.filter(up_to_kwh=50).exists()


def test_what_staff_entered_first_is_not_doubled(db):
    light = Distributor.objects.create(code="my-light", name="Mine", tax_id="60444437000146", state="RJ")
    light.versions.create(
        valid_from=date(2026, 4, 1), valid_to=date(2027, 3, 1), te=1, tusd=1, fio_b=1, source="Bill"
    )
    IcmsTable.objects.create(state="RJ", valid_from=date(2026, 10, 1), source="Bill").bands.create(rate=0)
    load_catalogue()
    assert Distributor.objects.count() == 39 + 6
    assert [version.te for version in light.versions.filter(subgroup="B1")] == [1, Decimal("0.31026")]
    assert IcmsBand.objects.filter(table__state="RJ").count() == 1


def test_the_shipped_data_is_sound(catalogue):
    assert all(cnpj.is_valid(item.tax_id) for item in Distributor.objects.filter(country="BR"))
    for table in [*IcmsTable.objects.all(), *CosipTable.objects.all()]:
        assert table.source in SHIPPED_SOURCES
        assert table.bands.last().up_to_kwh is None
