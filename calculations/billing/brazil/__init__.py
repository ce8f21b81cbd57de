"""Net metering under Lei 14.300/2022 and ANEEL REN 1.000/2021."""
