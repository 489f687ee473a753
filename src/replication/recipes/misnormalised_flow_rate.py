"""The flow rate with the wrong constant that accounts for Article II's references."""

from replication.recipes._misnormalised import misnormalised_flow_rate

__all__ = ["misnormalised_flow_rate"]
