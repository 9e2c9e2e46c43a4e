// Compiles the code of toml++, which its headers otherwise only declare.
#define TOML_IMPLEMENTATION
#include <toml++/toml.h>
