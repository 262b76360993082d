from alembic import context

from app.extensions import db

with context.config.attributes["engine"].connect() as connection:
    if connection.dialect.name == "sqlite":
        # SQLite alters a table by dropping it, which must not cascade. BEGIN makes the upgrade all or nothing.
        connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
        connection.exec_driver_sql("BEGIN")
    context.configure(connection=connection, target_metadata=db.metadata, render_as_batch=True)
    try:
        context.run_migrations()
        connection.commit()
    finally:
        connection.invalidate()  # keeps the changed pragma out of the pool
