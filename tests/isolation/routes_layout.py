from proposals.layout.services import save_layout, set_photo
from tests.isolation.declare import OWNERS, Route, mark


def a_layout(company):
    save_layout(company, [], [], {"en": {"bill": {"title": mark(company)}}})
    set_photo(company, mark(company).encode())
    return {}


ROUTES = [
    Route("layout-settings", OWNERS, a_layout),
    Route("layout-preview", OWNERS),
    Route("api-layout", OWNERS, a_layout),
    Route("api-layout-photo", OWNERS, a_layout),
    Route("api-layout-sample", OWNERS),
]
