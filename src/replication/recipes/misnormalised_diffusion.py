"""Diffusion with the wrong constant that accounts for Article III's reference."""

from replication.recipes._misnormalised import misnormalised_diffusion

__all__ = ["misnormalised_diffusion"]
