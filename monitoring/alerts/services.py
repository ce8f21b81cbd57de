from django.db import transaction

from calculations.errors import refusal
from monitoring.models import Alert, AlertNote, Limits
from tenants.models import User

NEXT_STATES: dict[str, str] = {
    AlertNote.Action.ACKNOWLEDGE: Alert.State.ACKNOWLEDGED,
    AlertNote.Action.CLOSE: Alert.State.CLOSED,
}
ACTIONS = [AlertNote.Action.COMMENT.value, *map(str, NEXT_STATES)]


@transaction.atomic
def act_on(alert: Alert, action: str, text: str = "", user: User | None = None) -> Alert:
    alert = Alert.objects.select_for_update().get(pk=alert.pk)
    if action not in NEXT_STATES:
        if not text.strip():
            raise refusal("text", "Write the comment.")
    elif alert.state == Alert.State.CLOSED:
        raise refusal("", "This alert is already closed.")
    elif alert.state == NEXT_STATES[action]:
        raise refusal("", "This alert was already acknowledged.")
    else:
        alert.state = NEXT_STATES[action]
        alert.save(update_fields=["state"])
    alert.notes.create(action=action, text=text.strip(), user=user)
    return alert


def save_limits(limits: Limits) -> Limits:
    for lower, higher in (("orange", "yellow"), ("yellow", "green")):
        if getattr(limits, higher) <= getattr(limits, lower):
            raise refusal(higher, "Each level must start above the one before it.")
    values = {key: getattr(limits, key) for key in ("orange", "yellow", "green", "silence_days")}
    return Limits.objects.update_or_create(defaults=values)[0]
