// A library that is loaded only when it is first needed. libcurl and libpq bring forty others with
// them, and loading those takes longer than most queries do.
//
// Its functions are listed in a struct, which a function holds as a static variable:
//
//     struct Libm {
//       SharedLibrary library{"libm.so.6", "libc6"};
//       SITEPATH_IMPORT(cos);
//     };
#pragma once

namespace sitepath {

class SharedLibrary {
 public:
  // Throws Unfinished, naming the Debian package, if it cannot be loaded. It is never unloaded.
  SharedLibrary(const char* file, const char* package);

  // The address of a function or a variable. Throws Unfinished if there is none.
  void* find(const char* name) const;

 private:
  const char* file_;
  void* handle_;
};

// Declares a member that points to what the library's header declares by this name, with its type.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define SITEPATH_IMPORT(name) \
  decltype(&::name) name = reinterpret_cast<decltype(&::name)>(library.find(#name))
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace sitepath
