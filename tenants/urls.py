from django.contrib.auth import views as auth
from django.urls import URLPattern, URLResolver, path

from tenants.views import home, jobs

public_patterns: list[URLPattern | URLResolver] = [
    path("", home.home, name="home"),
    path("sign-in/", auth.LoginView.as_view(), name="sign-in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    path("password/", auth.PasswordChangeView.as_view(), name="password-change"),
]
company_patterns: list[URLPattern | URLResolver] = [
    path("", home.company_home, name="company-home"),
    path("logo.png", home.logo, name="company-logo"),
    path("jobs/<int:pk>/", jobs.status, name="job-status"),
    path("jobs/<int:pk>/retry/", jobs.retry, name="job-retry"),
    path("jobs/<int:pk>/cancel/", jobs.cancel, name="job-cancel"),
]
api_patterns: list[URLPattern | URLResolver] = []
