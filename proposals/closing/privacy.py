from proposals.models import Activity, Client, Revision


def erase(client: Client) -> None:
    """An option's name may tell whose house it is."""
    Revision.objects.filter(proposal__client=client).update(option_name="")
    Activity.objects.filter(proposal__client=client).update(is_unread=False)
