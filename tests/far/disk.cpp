#include "far/disk.hpp"

#include <sys/types.h>

#include <cerrno>

#include "far/jobs.hpp"

namespace bigmul::test {
namespace {

DiskWatch* watch_in_use = nullptr;

bool disk_fails(DiskCall call) {
  const int error = watch_in_use != nullptr ? watch_in_use->notice(call) : 0;
  if (error != 0) errno = error;
  return error != 0;
}

}  // namespace

DiskWatch::DiskWatch(std::function<int(DiskCall)> before) : before_(std::move(before)) {
  watch_in_use = this;
}

DiskWatch::~DiskWatch() { watch_in_use = nullptr; }

void DiskWatch::note_sync(int descriptor) {
  const fs::path path = fs::read_symlink("/proc/self/fd/" + std::to_string(descriptor));
  if (!fs::is_directory(path)) {
    synced_files_.insert(path.filename());
    return;
  }
  for (const auto& entry : fs::directory_iterator(path))
    synced_names_.insert(entry.path().filename());
}

void DiskWatch::note_rename(const std::string& from, const std::string& to) {
  synced_files_.erase(fs::path(to).filename());
  if (synced_files_.erase(fs::path(from).filename()) != 0)
    synced_files_.insert(fs::path(to).filename());
}

void DiskWatch::copy_after_power_cut(const std::string& from, const std::string& to) const {
  for (const auto& entry : fs::directory_iterator(from)) {
    const fs::path name = entry.path().filename();
    if (!synced_names_.contains(name)) continue;
    write_file(to / name, synced_files_.contains(name) ? read_file(entry.path())
                                                       : std::string(entry.file_size(), '\0'));
  }
}

extern "C" {

ssize_t __real_pread(int descriptor, void* bytes, size_t count, off_t position);
ssize_t __real_pwrite(int descriptor, const void* bytes, size_t count, off_t position);
int __real_rename(const char* from, const char* to);

ssize_t __wrap_pread(int descriptor, void* bytes, size_t count, off_t position) {
  return disk_fails(DiskCall::read) ? -1 : __real_pread(descriptor, bytes, count, position);
}

ssize_t __wrap_pwrite(int descriptor, const void* bytes, size_t count, off_t position) {
  return disk_fails(DiskCall::write) ? -1 : __real_pwrite(descriptor, bytes, count, position);
}

int __wrap_fsync(int descriptor) {
  if (disk_fails(DiskCall::sync)) return -1;
  if (watch_in_use != nullptr) watch_in_use->note_sync(descriptor);
  return 0;
}

int __wrap_rename(const char* from, const char* to) {
  if (disk_fails(DiskCall::rename)) return -1;
  if (watch_in_use != nullptr) watch_in_use->note_rename(from, to);
  return __real_rename(from, to);
}
}

}  // namespace bigmul::test
