from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, URLResolver, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from tenants.api import views as api
from tenants.audit.api import AuditList
from tenants.audit.views import audit_trail
from tenants.two_factor import views as two_factor
from tenants.views import accounts, brand, home, invitation, jobs, keys, sign_up, team
from tenants.webhooks import urls as webhooks

public_patterns: list[URLPattern | URLResolver] = [
    path("", home.home, name="home"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-in/code/", two_factor.ask_code, name="two-factor-code"),
    path("two-factor/", two_factor.account, name="two-factor"),
    path("sign-up/", sign_up.sign_up_page, name="sign-up"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", accounts.ChangePassword.as_view(), name="password-change"),
    path("password/reset/", accounts.RequestReset.as_view(), name="password-reset"),
    path("password/reset/<uidb64>/<token>/", accounts.ConfirmReset.as_view(), name="password-reset-confirm"),
    path("invitations/<slug:token>/", invitation.accept, name="invitation"),
]
company_patterns: list[URLPattern | URLResolver] = [
    path("", home.company_home, name="company-home"),
    path("logo.png", home.logo, name="company-logo"),
    path("settings/brand/", brand.brand, name="brand"),
    path("settings/team/", team.team, name="team"),
    path("settings/team/<int:pk>/", team.edit_member, name="team-member"),
    path("settings/team/<int:pk>/remove/", team.remove_member, name="team-remove"),
    path("settings/team/invitations/<int:pk>/withdraw/", team.withdraw_invitation, name="team-withdraw"),
    path("settings/team/two-factor/", two_factor.require, name="team-two-factor"),
    path("settings/audit/", audit_trail, name="audit-trail"),
    path("settings/keys/", keys.key_list, name="key-list"),
    path("settings/keys/<int:pk>/revoke/", keys.revoke, name="key-revoke"),
    *webhooks.patterns,
    path("jobs/<int:pk>/", jobs.status, name="job-status"),
    path("jobs/<int:pk>/retry/", jobs.retry, name="job-retry"),
    path("jobs/<int:pk>/cancel/", jobs.cancel, name="job-cancel"),
]
api_patterns: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path(
        "docs/",
        SpectacularSwaggerSplitView.as_view(url_name="api-schema", template_name="tenants/api_docs.html"),
        name="api-docs",
    ),
    path("company/", api.CompanyDetail.as_view(), name="api-company"),
    path("company/logo/", api.Logo.as_view(), name="api-company-logo"),
    path("members/", api.MemberList.as_view(), name="api-member-list"),
    path("members/<int:pk>/", api.MemberDetail.as_view(), name="api-member-detail"),
    path("invitations/", api.InvitationList.as_view(), name="api-invitation-list"),
    path("invitations/<int:pk>/", api.InvitationDetail.as_view(), name="api-invitation-detail"),
    path("audit/", AuditList.as_view(), name="api-audit-list"),
    *webhooks.api_patterns,
    path("jobs/<int:pk>/", api.JobDetail.as_view(), name="api-job-detail"),
    path("jobs/<int:pk>/retry/", api.JobRetry.as_view(), name="api-job-retry"),
    path("jobs/<int:pk>/cancel/", api.JobCancel.as_view(), name="api-job-cancel"),
]
