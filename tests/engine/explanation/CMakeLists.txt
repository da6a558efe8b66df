planyard_test(explanation LINKS planyard::explanation planyard::language planyard::test_support)
