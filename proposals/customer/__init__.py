"""The customer's link, which needs no account, and the seller's copies of the PDF."""
