#ifndef PLANYARD_SERVER_EXECUTIONS_STORED_IDS_H_
#define PLANYARD_SERVER_EXECUTIONS_STORED_IDS_H_

#include <string>

namespace planyard::executions {

// Each tenant has ids of its own. In the store they follow the tenant's name, between two bytes
// that UTF-8 never has. Those of a server without tenants, and of the default tenant, stand alone.

inline constexpr char kDefaultTenant[] = "default";
inline constexpr char kIdMark = '\xff';

inline std::string StoredId(const std::string& tenant, const std::string& id) {
  return tenant.empty() || tenant == kDefaultTenant ? id : kIdMark + tenant + kIdMark + id;
}

// It sorts after all the tenant's ids, and before those of the next.
inline std::string EndOfIds(const std::string& tenant) { return StoredId(tenant, {kIdMark}); }

inline std::string CallersId(const std::string& stored) {
  return stored.substr(stored.rfind(kIdMark) + 1);
}

// Empty for the default.
inline std::string TenantOf(const std::string& stored) {
  return stored.starts_with(kIdMark) ? stored.substr(1, stored.rfind(kIdMark) - 1) : "";
}

}  // namespace planyard::executions

#endif  // PLANYARD_SERVER_EXECUTIONS_STORED_IDS_H_
