class InputError(ValueError):
    """Input that cannot be used. The message is for the person who gave it; the API answers 422."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field
        self.message = message
