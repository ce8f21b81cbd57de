"""Customers' questions and answers, as their reps see them."""

from django.db.models import Q, QuerySet

from proposals.models import Activity
from tenants.access import ROLES_WITH, Access, Permission, Role
from tenants.models import Membership

KINDS = (Activity.Kind.QUESTION, Activity.Kind.ACCEPTED, Activity.Kind.DECLINED)


def sellers() -> QuerySet[Membership]:
    return Membership.objects.filter(role__in=ROLES_WITH[Permission.SELL])


def replies() -> QuerySet[Activity]:
    return Activity.objects.filter(kind__in=KINDS)


def unread_by(access: Access) -> QuerySet[Activity]:
    """Those on the member's own proposals. Owners also get those whose proposal has no rep."""
    own = Q(proposal__author=access.user)
    if access.role == Role.OWNER:
        own |= ~Q(proposal__author__in=sellers().values("user"))
    return Activity.objects.filter(own, is_unread=True)
