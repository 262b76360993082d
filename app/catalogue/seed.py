def seed_catalogue() -> None:
    pass
