"""The twelve Matapi communities, calculated."""

import json

from django.conf import settings

from offgrid import library, running, studies
from offgrid.files import inline_files
from offgrid.models import Study, Technology
from tenants.models import Company

NAME = "Rio Matapi, Amapá (demo)"
FOLDER = settings.BASE_DIR / "examples" / "matapi"


def load(company: Company) -> None:
    if company.market != "BR" or Study.objects.exists():
        return
    document = json.loads((FOLDER / "study.json").read_text(encoding="utf-8"))
    inline_files(document, FOLDER)
    del document["technologies"]
    communities = document.pop("communities")
    library.add_starters(company)
    starters = list(Technology.objects.filter(is_starter=True))
    study = studies.save_study(Study(name=NAME, document=document), starters)
    studies.put_communities(study, communities, replace=True)
    running.calculate(study)
