"""The fleet check, and what people do about its findings."""
