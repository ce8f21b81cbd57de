"""The demo: two Brazilian companies with something on every page, one in Portugal and one in Colombia.

A feature adds its own demo data as a module here, with a function `load(company)` that is listed in
`loading`. It runs with the company's scope open and must add nothing when its data is there already.
"""
