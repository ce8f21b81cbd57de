"""What a plant's owner and investor are told: the annual review, the monthly report and verified savings."""
