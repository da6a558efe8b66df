#ifndef PLANYARD_WIRE_ADDRESSES_H_
#define PLANYARD_WIRE_ADDRESSES_H_

#include <arpa/inet.h>

#include <string>
#include <string_view>

namespace planyard::wire {

// Whether an address such as "127.0.0.1:50051" or "unix:/run/planyard" stays on this machine.
inline bool IsLoopback(std::string_view address) {
  if (address.starts_with("unix:") || address.starts_with("unix-abstract:")) return true;
  const std::string host(address.substr(0, address.rfind(':')));
  in_addr number{};
  if (inet_pton(AF_INET, host.c_str(), &number) == 1)
    return ntohl(number.s_addr) >> 24 == IN_LOOPBACKNET;
  return host == "localhost" || host == "[::1]";
}

}  // namespace planyard::wire

#endif  // PLANYARD_WIRE_ADDRESSES_H_
