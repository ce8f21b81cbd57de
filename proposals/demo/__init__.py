"""The demo: two companies with something on every page.

A feature adds its own demo data as a module here, with a function `load(company)` that is listed in
`loading.STEPS`. It runs with the company's scope open and must add nothing when its data is there already.
"""
