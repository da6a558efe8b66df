"""A throw-away authority, with certificates for a server on loopback and for a client."""

import subprocess


def make_certificates(directory):
    """Writes NAME.pem and NAME.key for ca, other-ca, server and client."""

    def issue(name, *flags):
        command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
        files = ["-subj", f"/CN={name}", "-keyout", f"{name}.key", "-out", f"{name}.pem"]
        subprocess.run(
            [*command.split(), *files, *flags], cwd=directory, check=True, capture_output=True
        )

    issue("ca")
    issue("other-ca")
    signed = ["-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE"]
    issue("server", *signed, "-addext", "subjectAltName=IP:127.0.0.1,DNS:planyard.test")
    issue("client", *signed)
    return directory
