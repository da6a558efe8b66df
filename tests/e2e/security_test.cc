#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>

#include "planyard/client.h"
#include "tests/e2e/certificates.h"
#include "tests/e2e/stores.h"
#include "tests/server/fixtures/execution_client.h"

namespace planyard::e2e {
namespace {

using client::Client;
using fixtures::Example;
using testing::HasSubstr;
using testing::Not;

constexpr char kNorth[] = "north-0123456789abcdef";
constexpr char kSouth[] = "south-0123456789abcdef";

Client As(const ServerProcess& server, const std::string& token,
          std::optional<client::Tls> tls = {}) {
  return Client::Connect({.address = server.address(),
                          .tls = std::move(tls),
                          .token = token,
                          .retry = {.patience = {}}})
      .value();
}

std::string TokenFile(const Scratch& scratch) {
  return scratch.Write("tokens", std::string("# Two tenants.\r\nnorth ") + kNorth +
                                     "\r\n\r\n  north2\t" + kSouth + "\r\n");
}

TEST(SecurityTest, EveryCallButHealthNeedsAToken) {
  const Scratch scratch;
  ServerProcess server({"--tokens", TokenFile(scratch)});
  const auto any = [](const auto&...) { return true; };
  for (const std::string token : {"", "north-0123456789abcdeg", "north"}) {
    const Client client = As(server, token);
    v1::MonitorRequest first;
    first.mutable_watch();
    for (const absl::Status& status :
         {client.Plan({}).status(), client.StreamPlan({}, any).status(),
          client.Schedule({}).status(), client.StreamSchedule({}, any).status(),
          client.ContingentPlan({}).status(), client.Replan({}).status(),
          client.Validate({}).status(), client.StartExecution({}).status(),
          client.Report({}).status(), client.GetExecution({}).status(),
          client.ListExecutions({}).status(), client.DeleteExecution("x"),
          client.WatchExecution({}, any), client.Monitor(first, any), client.WatchMetrics({}, any)})
      EXPECT_EQ(status.code(), absl::StatusCode::kUnauthenticated) << status;
    EXPECT_TRUE(client.CheckHealth().ok());
  }
  const std::string traceparent = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
  EXPECT_TRUE(As(server, kNorth).Plan(Example("cake"), {.traceparent = traceparent}).ok());
  EXPECT_TRUE(As(server, kNorth).Plan(Example("cake"), {.traceparent = "forged"}).ok());
  server.Signal(SIGTERM);
  ASSERT_EQ(server.Wait(), 0);
  EXPECT_THAT(server.err(),
              HasSubstr(R"("traceparent":")" + traceparent + R"(","tenant":"north")"));
  EXPECT_THAT(server.err(),
              testing::AllOf(Not(HasSubstr("0123456789abcde")), Not(HasSubstr("forged"))));
}

TEST(SecurityTest, TokensChangeWithoutARestartAndABadFileChangesNothing) {
  const Scratch scratch;
  ServerProcess server({"--tokens", scratch.Write("tokens", std::string("north ") + kNorth)});
  scratch.Write("tokens", std::string("south ") + kSouth);
  ASSERT_TRUE(fixtures::Eventually([&] { return As(server, kSouth).ListExecutions({}).ok(); }));
  EXPECT_FALSE(As(server, kNorth).ListExecutions({}).ok());
  scratch.Write("tokens", "\nsouth secret");
  ASSERT_TRUE(fixtures::Eventually(
      [&] { return server.err().find("tokens:2: a token has at least 16") != std::string::npos; }));
  EXPECT_TRUE(As(server, kSouth).ListExecutions({}).ok());
  EXPECT_THAT(server.err(), Not(HasSubstr("secret")));
}

TEST(SecurityTest, NoTenantFillsTheQueueWithItsRepairs) {
  const Scratch scratch;
  const ServerProcess server(
      {"--workers", "1", "--queue-size", "8", "--drain-time", "1ms", "--tokens",
       scratch.Write("tokens", std::string("default ") + kNorth + "\nsouth " + kSouth)});
  for (int count = 0; count < 12; ++count)
    ASSERT_TRUE(
        As(server, kNorth).StartExecution(fixtures::ToStart(fixtures::EndlessSearch(), "")).ok());
  EXPECT_EQ(As(server, kNorth).Plan(Example("cake")).status().code(),
            absl::StatusCode::kResourceExhausted);
  EXPECT_EQ(As(server, kSouth).Plan(Example("cake"))->outcome(), v1::OUTCOME_SOLVED);
}

class Tenants : public testing::TestWithParam<bool> {};

TEST_P(Tenants, SeeOnlyTheirOwnExecutions) {
  const Scratch scratch;
  const TestStore store(GetParam());
  {
    const ServerProcess open({"--store", store.location()});
    ASSERT_TRUE(As(open, "").StartExecution(fixtures::ToStart(Example("cake"), "old")).ok());
  }
  const std::string heir = "default-0123456789abcdef";
  const ServerProcess server(
      {"--store", store.location(), "--tokens",
       scratch.Write("all", fixtures::ReadFile(TokenFile(scratch)) + "default " + heir)});
  const Client north = As(server, kNorth);
  const Client south = As(server, kSouth);
  for (const char* id : {"a", "b", "c"})
    ASSERT_EQ(north.StartExecution(fixtures::ToStart(Example("cake"), id))->execution().id(), id);
  ASSERT_TRUE(south.StartExecution(fixtures::ToStart(Example("sussman"), "a")).ok());
  const auto ids = [](const Client& client) {
    std::string all;
    const auto executions = client.ListAllExecutions(
        fixtures::FromShorthand<v1::ListExecutionsRequest>("{pageSize: 2}"));
    for (const v1::Execution& execution : executions.value()) all += execution.id() + " ";
    return all;
  };
  EXPECT_EQ(ids(north), "a b c ");
  EXPECT_EQ(ids(south), "a ");
  EXPECT_EQ(ids(As(server, heir)), "old ");

  const auto any = [](const auto&...) { return true; };
  const std::string b = "{executionId: 'b'}";
  for (const absl::Status& status :
       {south.GetExecution(fixtures::FromShorthand<v1::GetExecutionRequest>(b)).status(),
        south.Report(fixtures::FromShorthand<v1::ReportRequest>(b)).status(),
        south.DeleteExecution("b"),
        south.WatchExecution(fixtures::FromShorthand<v1::WatchExecutionRequest>(b), any),
        south.Monitor(fixtures::FromShorthand<v1::MonitorRequest>("{watch: " + b + "}"), any)})
    EXPECT_EQ(status.message(), "there is no execution 'b'");
  EXPECT_TRUE(south.DeleteExecution("a").ok());
  int steps = 0;
  EXPECT_TRUE(
      north
          .WatchExecution(fixtures::FromShorthand<v1::WatchExecutionRequest>("{executionId: 'a'}"),
                          [&](const v1::Update& update) {
                            steps = update.planned().plan().steps_size();
                            return !update.has_planned();
                          })
          .ok());
  EXPECT_EQ(steps, 2);
}

INSTANTIATE_TEST_SUITE_P(Stores, Tenants, testing::Bool());

TEST(SecurityTest, TlsAndMutualTls) {
  const Certificate own;
  const Certificate caller;
  const Certificate stranger;
  const Words tls = {"--tls-cert", own.path(), "--tls-key", own.key_path()};
  const ServerProcess server(tls);
  EXPECT_TRUE(As(server, "", {{own.pem()}}).Plan(Example("cake")).ok());
  EXPECT_FALSE(As(server, "", {{stranger.pem()}}).Plan(Example("cake")).ok());
  EXPECT_FALSE(As(server, "").Plan(Example("cake")).ok());

  const Scratch scratch;
  Words flags = tls;
  flags.insert(flags.end(), {"--tls-client-ca", caller.path(), "--tokens", TokenFile(scratch),
                             "--health-listen", "127.0.0.1:0"});
  ServerProcess mutual(flags);
  EXPECT_FALSE(As(mutual, kNorth, {{own.pem()}}).Plan(Example("cake")).ok());
  EXPECT_FALSE(
      As(mutual, kNorth, {{own.pem(), stranger.pem(), stranger.key()}}).Plan(Example("cake")).ok());
  const Words plan = {PLANYARD_CLI,
                      "plan",
                      fixtures::ExamplePath("cake", "domain.pddl"),
                      fixtures::ExamplePath("cake", "problem.pddl"),
                      "--server",
                      mutual.address(),
                      "--tls-ca",
                      own.path(),
                      "--tls-cert",
                      caller.path(),
                      "--tls-key",
                      caller.key_path()};
  EXPECT_EQ(Process(plan, {.environment = {std::string("PLANYARD_TOKEN=") + kNorth}}).Wait(), 0);
  EXPECT_EQ(Process(plan).Wait(), 5);

  // The port for probes serves nothing else.
  const std::string probes = LoggedAddress(mutual.err(), "health_port");
  EXPECT_EQ(Process({PLANYARD_CLI, "health", "--server", probes}).Wait(), 0);
  EXPECT_EQ(
      Client::Connect({.address = probes, .token = kNorth})->Plan(Example("cake")).status().code(),
      absl::StatusCode::kUnimplemented);
  EXPECT_EQ(Process({PLANYARD_CLI, "health", "--server", mutual.address()}).Wait(), 5);
}

TEST(SecurityTest, AServerThatWouldBeOpenOrBrokenDoesNotStart) {
  const Scratch scratch;
  const Certificate one;
  const Certificate other;
  const auto refusal = [&](Words flags, int code) {
    flags.insert(flags.begin(),
                 {PLANYARD_SERVER, "--metrics-listen", "off", "--store", ":memory:"});
    if (std::ranges::count(flags, "--listen") == 0)
      flags.insert(flags.end(), {"--listen", "127.0.0.1:0"});
    Process server(flags);
    EXPECT_EQ(server.Wait(), code);
    return server.err();
  };
  for (const char* address : {"0.0.0.0:0", "[::]:0", "127.0.0.1.invalid:0"})
    EXPECT_THAT(refusal({"--listen", address}, 2), HasSubstr("--allow-unauthenticated"));
  EXPECT_THAT(
      refusal({"--listen", "0.0.0.0:0", "--tls-cert", one.path(), "--tls-key", one.key_path()}, 2),
      HasSubstr("--tokens"));
  EXPECT_THAT(refusal({"--tls-cert", "", "--tls-key", one.key_path()}, 2), HasSubstr("is empty"));
  EXPECT_THAT(refusal({"--tokens", ""}, 2), HasSubstr("is empty"));
  EXPECT_THAT(refusal({"--tls-client-ca", one.path()}, 2), HasSubstr("--tls-cert"));
  EXPECT_THAT(refusal({"--tls-cert", one.path(), "--tls-key", other.key_path()}, 5),
              HasSubstr("does not fit"));
  EXPECT_THAT(refusal({"--tokens", scratch.Write("none", "# empty\n")}, 5),
              HasSubstr("has no tokens"));
  EXPECT_THAT(refusal({"--tokens", (scratch.path() / "absent").string()}, 5),
              HasSubstr("cannot be read"));
  EXPECT_THAT(
      refusal({"--tokens", scratch.Write("twice", std::string("a ") + kNorth + "\nb " + kNorth)},
              5),
      HasSubstr("twice:2: an earlier line"));
}

}  // namespace
}  // namespace planyard::e2e
