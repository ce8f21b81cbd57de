from offgrid import library, running, studies
from offgrid.models import Study, Technology
from tests.isolation.declare import SELLERS, Route, mark


def a_technology(company):
    name = f"{mark(company)} {Technology.objects.count()}"
    while Technology.objects.filter(name=name).exists():
        name += "+"
    specification = {"kind": "solar", "area_m2": 20, "efficiency": 0.2, "components": [{"cost": 5000}]}
    technology = Technology(name=name, currency="USD", specification=specification)
    return {"pk": library.save_technology(company, technology).pk}


def a_study(company):
    study = Study(name=mark(company), document={"currency": "USD", "years": 5, "discount_rate": 0.1})
    studies.save_study(study, [Technology.objects.get(**a_technology(company))])
    place = {"name": mark(company), "latitude": 0, "longitude": -51, "demand_kwh": 900, "ghi_kwh_m2_day": 5}
    studies.put_communities(study, [place], replace=True)
    running.calculate(study)
    return {"pk": study.pk}


def a_community(company):
    return {"pk": Study.objects.get(**a_study(company)).communities.get().pk}


def some_studies(company):
    return a_study(company) and {}


ROUTES = [
    Route("api-offgrid", SELLERS),
    Route("study-place", SELLERS, lambda company: a_study(company) | {"position": 0}),
    *(
        Route(name, SELLERS, some_studies)
        for name in (
            "study-list",
            "study-new",
            "technology-list",
            "technology-new",
            "api-study-list",
            "api-technology-list",
        )
    ),
    *(
        Route(f"study-{name}", SELLERS, a_study)
        for name in (
            "results",
            "run",
            "settings",
            "lines",
            "delete",
            "communities",
            "community-new",
            "pdf",
            "xlsx",
            "geojson",
        )
    ),
    *(
        Route(f"api-study-{name}", SELLERS, a_study)
        for name in ("detail", "run", "result", "pdf", "xlsx", "geojson")
    ),
    *(Route(f"study-community-{name}", SELLERS, a_community) for name in ("edit", "delete")),
    *(Route(f"technology-{name}", SELLERS, a_technology) for name in ("edit", "copy", "delete")),
    Route("api-technology-detail", SELLERS, a_technology),
]
