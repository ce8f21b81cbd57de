"""A client's rights under the LGPD and the GDPR: a copy of their data, and its erasure."""
