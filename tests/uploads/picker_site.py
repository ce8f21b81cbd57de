"""The site's routes, and a page with a picker inside a form."""

from django import forms
from django.http import HttpResponse
from django.template import engines
from django.urls import path

from config import urls
from tenants.access import Permission, requires

PAGE = """{% extends "tenants/staff.html" %}{% block title %}Picker{% endblock %}{% block content %}
<form id="host">{% field form.note %}{% include "uploads/picker.html" with field=form.curve kind="load" subject="client:5" %}</form>
{% endblock %}"""


class HostForm(forms.Form):
    note = forms.CharField()
    curve = forms.ChoiceField(choices=[("", "None")])


@requires(Permission.SELL)
def host(request):
    return HttpResponse(engines["django"].from_string(PAGE).render({"form": HostForm()}, request))


urlpatterns = [path("c/<slug:company_slug>/host/", host), *urls.urlpatterns]
