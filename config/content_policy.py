from csp.middleware import CSPMiddleware, PolicyParts
from django.http import HttpRequest, HttpResponseBase


class ContentPolicyMiddleware(CSPMiddleware):
    def get_policy_parts(
        self, request: HttpRequest, response: HttpResponseBase, report_only: bool = False
    ) -> PolicyParts:
        # A browser shows a PDF in an embedded viewer with styles of its own, which the pages' policy forbids.
        if response.get("Content-Type") == "application/pdf" and not report_only:
            return PolicyParts(config={"frame-ancestors": ["'none'"]})
        return super().get_policy_parts(request, response, report_only)
