"""Tables as a set of migrations leaves them. The models in the code may be ahead of a database or an archive."""

from collections.abc import Iterable
from typing import Any

from django.core.management import call_command
from django.core.management.commands import migrate
from django.db import connection
from django.db.migrations import Migration, RunPython
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.operations.fields import FieldOperation
from django.db.migrations.operations.models import IndexOperation, ModelOperation
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState
from django.db.models import Model

Key = tuple[str, str]
Tables = dict[str, type[Model]]
FILLED_BY_MIGRATE = {"django_migrations", "django_content_type", "auth_permission"}
TOLD_BY_MODELS = (ModelOperation, FieldOperation, IndexOperation, RunPython)


def quoted(name: str) -> str:
    return connection.ops.quote_name(name)


def applied_migrations() -> list[Key]:
    """Without those of apps that are no longer installed."""
    apps = MigrationLoader(None).migrated_apps
    return sorted(key for key in MigrationRecorder(connection).applied_migrations() if key[0] in apps)


def unknown_migration(keys: Iterable[Key]) -> str | None:
    on_disk = MigrationLoader(None).disk_migrations
    known = {*on_disk, *(key for migration in on_disk.values() for key in migration.replaces)}
    return next((".".join(key) for key in keys if key not in known), None)


def _applied_in_order(executor: MigrationExecutor) -> list[Migration]:
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    applied = executor.loader.applied_migrations
    return [step for step, _backwards in everything if (step.app_label, step.name) in applied]


def _state_after(migrations: list[Migration], executor: MigrationExecutor) -> ProjectState:
    state = ProjectState(real_apps=executor.loader.unmigrated_apps)
    for migration in migrations:
        migration.mutate_state(state, preserve=False)
    return state


def _tables_of(state: ProjectState) -> Tables:
    return {
        model._meta.db_table: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy and model._meta.app_label not in state.real_apps
    }


def current_tables() -> Tables:
    executor = MigrationExecutor(connection)
    return _tables_of(_state_after(_applied_in_order(executor), executor))


def own_table_names() -> list[str]:
    """Girassol's, including those of a newer release. Others in the same database are not ours to drop."""
    loader = MigrationLoader(connection)
    labels = {"django", *loader.migrated_apps, *(app for app, _name in loader.applied_migrations)}
    prefixes, known = tuple(f"{label}_" for label in labels), connection.introspection.django_table_names()
    return [
        name for name in connection.introspection.table_names() if name in known or name.startswith(prefixes)
    ]


def first_table_with_data(names: Iterable[str]) -> str | None:
    with connection.cursor() as cursor:
        for name in sorted(set(names) - FILLED_BY_MIGRATE):
            cursor.execute(f"SELECT 1 FROM {quoted(name)} LIMIT 1")
            if cursor.fetchone():
                return name
    return None


def drop(names: list[str]) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            for name in names:
                cursor.execute(f"DROP TABLE {quoted(name)}")
        elif names:
            # Without CASCADE, so that somebody's view or foreign key stops the restore instead of vanishing.
            cursor.execute(f"DROP TABLE {', '.join(map(quoted, names))}")


def _settle(action: str, *_details: Any) -> None:
    """PostgreSQL alters no table with checks pending, and here all migrations share one transaction."""
    if action == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()


def _is_told_by_models(migration: Migration) -> bool:
    """False for one that may make more than tables, such as a trigger. `RunPython` is taken to change rows only."""
    return all(isinstance(step, TOLD_BY_MODELS) for step in migration.operations)


def build(keys: Iterable[Key]) -> Tables:
    """Empty tables as these migrations leave them, in a database that has none."""
    recorder = MigrationRecorder(connection)
    # The loader reads the record to choose between a squashed migration and those that it replaces.
    for app, name in keys:
        recorder.record_applied(app, name)
    executor = MigrationExecutor(connection, _settle)
    migrations = _applied_in_order(executor)
    tables = _tables_of(_state_after(migrations, executor))
    if all(map(_is_told_by_models, migrations)):
        # The same tables as running the migrations gives, many times sooner.
        with connection.schema_editor() as editor:
            for model in tables.values():
                if not model._meta.auto_created:
                    editor.create_model(model)
        return tables
    recorder.flush()
    executor.migrate([], [(migration, False) for migration in migrations], _state_after([], executor))
    with connection.cursor() as cursor:
        # Whatever rows a migration added are in the archive too.
        for name in tables:
            cursor.execute(f"DELETE FROM {quoted(name)}")
    return tables


class _Migrate(migrate.Command):
    def migration_progress_callback(self, action: str, *details: Any, **named: Any) -> None:
        _settle(action)


def migrate_forward() -> None:
    """By the command, which also adds the new models' content types and permissions."""
    call_command(_Migrate(), verbosity=0, interactive=False)
