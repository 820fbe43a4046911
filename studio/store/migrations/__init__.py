"""Alembic migrations: revision N makes format N. Released ones never change."""
