#ifndef PLANYARD_TESTS_E2E_CERTIFICATES_H_
#define PLANYARD_TESTS_E2E_CERTIFICATES_H_

#include <stdexcept>
#include <string>

#include "tests/e2e/process.h"
#include "tests/server/fixtures/requests.h"

namespace planyard::e2e {

// A self-signed certificate for 127.0.0.1, which is its own authority.
class Certificate {
 public:
  Certificate() {
    Process openssl({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                     "ec_paramgen_curve:prime256v1", "-nodes", "-days", "1", "-subj",
                     "/CN=planyard-test", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout",
                     key_path(), "-out", path()});
    if (openssl.Wait() != 0) throw std::runtime_error(openssl.err());
  }

  std::string path() const { return scratch_.path() / "cert.pem"; }
  std::string key_path() const { return scratch_.path() / "key.pem"; }
  std::string pem() const { return fixtures::ReadFile(path()); }
  std::string key() const { return fixtures::ReadFile(key_path()); }

 private:
  Scratch scratch_;
};

}  // namespace planyard::e2e

#endif  // PLANYARD_TESTS_E2E_CERTIFICATES_H_
