"""Choosing where tasks run. The module for clusters is slow to import, and loaded only for one."""

from __future__ import annotations

from plagcheck.parallel.workers import Workers


def open_workers(jobs: int, scheduler: str | None = None) -> Workers:
    """Local processes, or the cluster at an address."""
    if scheduler is None:
        return Workers(jobs)
    from plagcheck.parallel.cluster import Cluster

    return Cluster(jobs, scheduler)
