from tariffs.models.brazil import Modality, SocialBand, SocialTable, TariffVersion
from tariffs.models.colombia import ColombiaTariff
from tariffs.models.distributors import Distributor, ServiceArea
from tariffs.models.national import FioBStep, TariffFlag
from tariffs.models.portugal import PortugalTariff, PowerStep, TimeSchedule, TimeSpan
from tariffs.models.shipped import ShippedRow
from tariffs.models.taxes import CosipBand, CosipTable, DistributorTaxes, IcmsBand, IcmsTable

__all__ = [
    "ColombiaTariff",
    "CosipBand",
    "CosipTable",
    "Distributor",
    "DistributorTaxes",
    "FioBStep",
    "IcmsBand",
    "IcmsTable",
    "Modality",
    "PortugalTariff",
    "PowerStep",
    "ServiceArea",
    "ShippedRow",
    "SocialBand",
    "SocialTable",
    "TariffFlag",
    "TariffVersion",
    "TimeSchedule",
    "TimeSpan",
]
