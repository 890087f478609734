# SPDX-License-Identifier: GPL-2.0-only
"""End every run with the line that .ci/run adds up."""


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if not reporter or hasattr(config, "workerinput"):
        return

    def count(*kinds):
        return sum(len(reporter.stats.get(kind, [])) for kind in kinds)

    print(f"{count('passed')} passed, {count('failed', 'error')} failed")
