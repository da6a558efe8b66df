import pytest
import yaml
from processes import planyard_server, run
from settings import assert_known, assert_solves_outlive_a_stop


@pytest.fixture(scope="module", params=["base", "tls"])
def manifests(request):
    return run("kustomize", "build", f"deploy/kubernetes/{request.param}")


@pytest.fixture
def kinds(manifests):
    return {resource["kind"]: resource for resource in yaml.safe_load_all(manifests)}


@pytest.fixture
def pod(kinds):
    return kinds["Deployment"]["spec"]["template"]["spec"]


@pytest.fixture
def container(pod):
    return pod["containers"][0]


@pytest.fixture
def settings(kinds, container):
    assert container["envFrom"][0]["configMapRef"]["name"] == kinds["ConfigMap"]["metadata"]["name"]
    return kinds["ConfigMap"]["data"]


@pytest.mark.parametrize("version", ["1.33", "1.37"])
def test_schema(manifests, kinds, version, tmp_path):
    path = tmp_path / "manifests.yaml"
    path.write_text(manifests)
    report = run("kubernetes-validate", "--strict", "--kubernetes-version", version, path)
    # A kind that has no schema is only a warning.
    assert report.count(" passed for ") == len(kinds), report


def test_everything_points_at_the_pods(kinds, container):
    deployment, service = kinds["Deployment"], kinds["Service"]["spec"]
    labels = deployment["spec"]["template"]["metadata"]["labels"]
    assert service["selector"] == labels
    assert kinds["PodDisruptionBudget"]["spec"]["selector"]["matchLabels"] == labels
    target = kinds["HorizontalPodAutoscaler"]["spec"]["scaleTargetRef"]
    assert target["name"] == deployment["metadata"]["name"]
    names = {port["name"] for port in container["ports"]}
    assert {port["targetPort"] for port in service["ports"]} <= names


def test_probes_use_the_health_port(container, settings):
    for probe in "startupProbe", "readinessProbe", "livenessProbe":
        assert settings["PLANYARD_HEALTH_LISTEN"] == f"0.0.0.0:{container[probe]['grpc']['port']}"


def test_files_are_mounted(container, settings):
    folders = {value.rpartition("/")[0] for value in settings.values() if value.startswith("/")}
    assert folders == {mount["mountPath"] for mount in container["volumeMounts"]}


def test_settings(pod, container, settings):
    assert_known([*settings, *(variable["name"] for variable in container["env"])])
    pause = int(container["lifecycle"]["preStop"]["exec"]["command"][1])
    assert_solves_outlive_a_stop(settings, pod["terminationGracePeriodSeconds"] - pause)


def test_a_server_with_these_settings_answers_a_plain_probe(settings, tmp_path):
    if "PLANYARD_TLS_CERT" in settings:
        command = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key -out cert"
        run(*command.split(), cwd=tmp_path)
        settings = settings | {"PLANYARD_TLS_CERT": "cert", "PLANYARD_TLS_KEY": "key"}
    with planyard_server(tmp_path, settings) as server:
        run("planyard", "health", "--server", server["PLANYARD_HEALTH_LISTEN"])
