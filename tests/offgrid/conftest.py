import pytest

from offgrid import demo
from offgrid.models import Study
from tenants.routing import company_url
from tenants.scoping import company_scope


@pytest.fixture
def matapi(company):
    with company_scope(company):
        demo.load(company)
        return Study.objects.get()


@pytest.fixture
def visit(company, rep, signed_in, django_capture_on_commit_callbacks):
    """A rep's GET, or POST if there is data, with its jobs run and its redirect followed."""
    client = signed_in(rep)

    def visit(name, *args, data=None, query=""):
        url, english = company_url(company, name, *args) + query, {"accept-language": "en"}
        with django_capture_on_commit_callbacks(execute=True):
            response = (
                client.get(url, headers=english) if data is None else client.post(url, data, headers=english)
            )
        return client.get(response.url, headers=english) if response.status_code == 302 else response

    return visit
