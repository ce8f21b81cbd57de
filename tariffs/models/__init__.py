from tariffs.models.distributors import Distributor, ServiceArea, TariffVersion
from tariffs.models.national import FioBStep, TariffFlag
from tariffs.models.shipped import ShippedRow
from tariffs.models.taxes import CosipBand, CosipTable, DistributorTaxes, IcmsBand, IcmsTable

__all__ = [
    "CosipBand",
    "CosipTable",
    "Distributor",
    "DistributorTaxes",
    "FioBStep",
    "IcmsBand",
    "IcmsTable",
    "ServiceArea",
    "ShippedRow",
    "TariffFlag",
    "TariffVersion",
]
