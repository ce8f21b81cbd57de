"""For platform staff. Nothing here is deleted: an account is made inactive instead."""

from importlib import import_module
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp.models import TOTPDevice

from calculations.errors import InputError
from tenants import invitations
from tenants.companies import checked_tax_id, companies_of
from tenants.models import Company, Membership, Role, User
from tenants.scoping import company_scope
from ui.notes import note_text

admin.site.site_header = admin.site.site_title = "Girassol"
# Its pages would show staff everyone's keys. Importing them first makes sure that they are registered.
import_module("django_otp.plugins.otp_totp.admin")
admin.site.unregister(TOTPDevice)


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin):
    ordering = ["email"]
    list_display = ["email", "name", "is_active", "is_staff", "last_login"]
    search_fields = ["email", "name"]
    readonly_fields = ["companies", "last_login", "created_at"]
    fieldsets = [
        (None, {"fields": ["email", "name", "password", "companies", "last_login", "created_at"]}),
        (
            _("Permissions"),
            {"fields": ["is_active", "is_staff", "is_superuser", "groups", "user_permissions"]},
        ),
    ]
    add_fieldsets = ((None, {"fields": ["email", "name", "usable_password", "password1", "password2"]}),)

    @admin.display(description=_("companies"))
    def companies(self, user: User) -> str:
        return ", ".join(map(str, companies_of(user)))

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return False


class CompanyForm(forms.ModelForm):
    owner_email = forms.EmailField(label=_("Invite an owner"), required=False, max_length=254)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["owner_email"].required = self.instance.pk is None

    def clean_tax_id(self) -> str:
        return checked_tax_id(
            self.cleaned_data.get("market", self.instance.market), self.cleaned_data["tax_id"]
        )


@admin.register(Company)
class CompanyAdmin(admin.ModelAdmin):
    form = CompanyForm
    fields = ["name", "slug", "market", "tax_id", "is_demo", "team", "owner_email"]
    list_display = ["name", "slug", "market", "is_demo", "created_at"]
    list_filter = ["market", "is_demo"]
    search_fields = ["name", "slug", "tax_id"]
    prepopulated_fields = {"slug": ["name"]}

    def get_readonly_fields(self, request: HttpRequest, obj: Company | None = None) -> list[str]:
        # A company's prices are in its market's currency.
        return ["team", "market"] if obj else ["team"]

    @admin.display(description=_("Team"))
    def team(self, company: Company) -> str:
        with company_scope(company if company.pk else None):
            members = Membership.objects.select_related("user") if company.pk else []
            return ", ".join(f"{member.user.email} ({member.get_role_display()})" for member in members)

    def save_model(self, request: Any, obj: Company, form: Any, change: bool) -> None:
        obj.save()
        if not (email := form.cleaned_data["owner_email"]):
            return
        try:
            invited = invitations.invite(obj, email, Role.OWNER, site_url=request.build_absolute_uri("/"))
        except InputError as error:
            self.message_user(request, note_text(error.problems[0].note), "warning")
        else:
            self.message_user(
                request, gettext("Invitation link for %(email)s") % {"email": email} + f": {invited.link}"
            )

    def has_delete_permission(self, request: HttpRequest, obj: Company | None = None) -> bool:
        return False
