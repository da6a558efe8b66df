#ifndef PLANYARD_TESTS_ENGINE_BASE_TEST_JOBS_H_
#define PLANYARD_TESTS_ENGINE_BASE_TEST_JOBS_H_

#include <unistd.h>

#include <future>

#include "engine/base/worker_pool.h"

namespace planyard {

// Jobs are declared before their pool, so that they outlive it.
class TestJob : public WorkerPool::Job {
 public:
  explicit TestJob(std::function<void()> body = [] {}) : body_(std::move(body)) {}

  void Run() override {
    started_.set_value(true);
    body_();
  }
  void Expire() override { started_.set_value(false); }

  // Waits until it is called, and returns whether to run rather than to expire.
  bool Starts() { return started_.get_future().get(); }

 private:
  std::function<void()> body_;
  std::promise<bool> started_;
};

// Holds a worker until its budget is cancelled.
class Blocker : public TestJob {
 public:
  Blocker()
      : TestJob([this] {
          try {
            for (Budget child(budget_.get());; child.Check()) usleep(200);
          } catch (const LimitReached&) {
            return;
          }
        }) {}

  bool Occupy(WorkerPool& pool, const std::string& owner = "") {
    return pool.Submit(this, budget_, owner) && Starts();
  }
  void Release() { budget_->Cancel(); }

 private:
  std::shared_ptr<Budget> budget_ = std::make_shared<Budget>();
};

inline std::shared_ptr<Budget> Unlimited() { return std::make_shared<Budget>(); }

}  // namespace planyard

#endif  // PLANYARD_TESTS_ENGINE_BASE_TEST_JOBS_H_
