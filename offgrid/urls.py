from django.urls import URLPattern, URLResolver, path
from rest_framework.routers import SimpleRouter

from offgrid.api import views as api
from offgrid.exports import CONTENT_TYPES
from offgrid.views import communities, results, studies, technologies

router = SimpleRouter(use_regex_path=False)
router.register("studies", api.StudyViewSet, "api-study")
router.register("technologies", api.TechnologyViewSet, "api-technology")

public_patterns: list[URLPattern | URLResolver] = []
company_patterns: list[URLPattern | URLResolver] = [
    path("studies/", studies.study_list, name="study-list"),
    path("studies/new/", studies.new, name="study-new"),
    path("studies/<int:pk>/", results.results, name="study-results"),
    path("studies/<int:pk>/run/", results.run, name="study-run"),
    path("studies/<int:pk>/results/<int:position>/", results.place, name="study-place"),
    *(
        path(f"studies/<int:pk>/{form}/", results.export, {"form": form}, f"study-{form}")
        for form in CONTENT_TYPES
    ),
    path("studies/<int:pk>/settings/", studies.settings, name="study-settings"),
    path("studies/<int:pk>/lines/", studies.lines, name="study-lines"),
    path("studies/<int:pk>/delete/", studies.delete, name="study-delete"),
    path("studies/<int:pk>/communities/", communities.community_list, name="study-communities"),
    path("studies/<int:pk>/communities/new/", communities.new, name="study-community-new"),
    path("communities/<int:pk>/", communities.edit, name="study-community-edit"),
    path("communities/<int:pk>/delete/", communities.delete, name="study-community-delete"),
    path("technologies/", technologies.technology_list, name="technology-list"),
    path("technologies/new/", technologies.new, name="technology-new"),
    path("technologies/<int:pk>/", technologies.edit, name="technology-edit"),
    path("technologies/<int:pk>/copy/", technologies.copy, name="technology-copy"),
    path("technologies/<int:pk>/delete/", technologies.delete, name="technology-delete"),
]
api_patterns: list[URLPattern | URLResolver] = [
    path("offgrid/", api.Offgrid.as_view(), name="api-offgrid"),
    *router.urls,
]
