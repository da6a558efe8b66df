"""The alerts and the dashboard, on a real Prometheus that scrapes a real server."""

import http.client
import json
import re
import time
import urllib.parse

import pytest
import yaml
from processes import REPOSITORY, TOKEN, free_address, planyard_server, run, running, wait_until

FOLDER = REPOSITORY / "deploy/prometheus"
RULES = yaml.safe_load((FOLDER / "alerts.yml").read_text())["groups"][0]["rules"]
DASHBOARD = json.loads((REPOSITORY / "deploy/grafana/dashboards/planyard.json").read_text())
TARGETS = [
    pytest.param(target["expr"], id=f"{panel['title']} {target['refId']}")
    for panel in DASHBOARD["panels"]
    for target in panel["targets"]
]
SELECTOR = re.compile(r"\b(up\b|(?:planyard|process)_\w+)(\{[^}]*\})?")
# Codes that a server in good order does not give here, so no series has them.
FAULTS = re.compile(r'code=~?"(INTERNAL|UNAVAILABLE|RESOURCE_EXHAUSTED)[^"]*"')


class Prometheus:
    def __init__(self, address):
        self.address = address

    def get(self, path, **parameters):
        connection = http.client.HTTPConnection(self.address, timeout=10)
        connection.request("GET", f"/api/v1/{path}?{urllib.parse.urlencode(parameters)}")
        answer = json.load(connection.getresponse())
        connection.close()
        assert answer["status"] == "success", answer
        return answer["data"]

    def query(self, expression):
        return self.get("query", query=expression)["result"]

    def wait_for_scrape(self):
        now = time.time()
        wait_until(lambda: self.query(f"up == 1 and timestamp(up) > {now}"), "a scrape")

    def assert_series_exist(self, expression):
        selectors = SELECTOR.findall(expression)
        assert selectors
        grouped = set(re.findall(r"\w+", " ".join(re.findall(r"by \((.*?)\)", expression))))
        for name, matchers in selectors:
            series = self.query(name + FAULTS.sub('code="OK"', matchers))
            assert series, f"no series {name}{matchers}"
            assert grouped <= series[0]["metric"].keys()


def make_calls(address):
    def planyard(command, token=TOKEN, expect=0):
        environment = {"PLANYARD_TOKEN": token}
        folder = REPOSITORY / "examples"
        arguments = ["planyard", *command.split(), "--server", address]
        run(*arguments, cwd=folder, env=environment, expect=expect)

    plan = "plan delivery/domain.pddl delivery/problem.pddl"
    planyard(plan)
    planyard(f"{plan} --work-limit 1", expect=4)
    planyard(plan, token="not-the-token-of-anyone", expect=5)
    planyard("plan delivery/domain.pddl cake/problem.pddl", expect=2)
    planyard("schedule depot/problem.json --mode first")
    planyard("watch paint/domain.pddl paint/problem.pddl --reports paint/runs-out.jsonl")


@pytest.fixture(scope="module")
def prometheus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("monitoring")
    with planyard_server(folder) as server:
        config = yaml.safe_load((FOLDER / "prometheus.yml").read_text())
        config["global"] = {"scrape_interval": "1s", "evaluation_interval": "1s"}
        config["rule_files"] = [str(FOLDER / name) for name in config["rule_files"]]
        [job] = config["scrape_configs"]
        job["static_configs"] = [{"targets": [server["PLANYARD_METRICS_LISTEN"]]}]
        (folder / "prometheus.yml").write_text(yaml.safe_dump(config))
        client = Prometheus(free_address())
        command = [
            "prometheus",
            "--config.file=prometheus.yml",
            "--storage.tsdb.path=data",
            f"--web.listen-address={client.address}",
        ]
        with running(command, folder, "Server is ready"):
            # A rate needs two samples.
            for _ in range(2):
                make_calls(server["PLANYARD_LISTEN"])
                client.wait_for_scrape()
            yield client


def test_configuration():
    run("promtool", "check", "config", "--lint-fatal", FOLDER / "prometheus.yml")


def test_alerts_fire_when_they_should():
    path = REPOSITORY / "tests/deploy/alerts_test.yml"
    run("promtool", "test", "rules", path)
    groups = yaml.safe_load(path.read_text())["tests"]
    cases = [case for group in groups for case in group["alert_rule_test"]]
    covered = {(case["alertname"], "exp_alerts" in case) for case in cases}
    assert covered == {(rule["alert"], fires) for rule in RULES for fires in (False, True)}


def test_the_rules_are_evaluated_and_none_fires(prometheus):
    [group] = prometheus.get("rules")["groups"]
    assert [rule["health"] for rule in group["rules"]] == ["ok"] * len(RULES)
    assert not [rule["name"] for rule in group["rules"] if rule["state"] == "firing"]


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule["alert"])
def test_alert_query(prometheus, rule):
    prometheus.query(rule["expr"])
    prometheus.assert_series_exist(rule["expr"])


@pytest.mark.parametrize("expression", TARGETS)
def test_dashboard_query(prometheus, expression):
    expression = re.sub(r"\$__(rate_interval|range)", "5m", expression).replace("$instance", ".+")
    prometheus.assert_series_exist(expression)
    assert any(series["value"][1] != "NaN" for series in prometheus.query(expression))


def test_dashboard_variable(prometheus):
    [query] = [each["query"] for each in DASHBOARD["templating"]["list"] if each["type"] == "query"]
    selector, label = re.fullmatch(r"label_values\((.*), (\w+)\)", query).groups()
    assert prometheus.get(f"label/{label}/values", **{"match[]": selector})
