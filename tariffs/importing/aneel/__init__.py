"""The tariff and component files of ANEEL, the Brazilian regulator."""
