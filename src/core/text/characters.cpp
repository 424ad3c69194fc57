#include "core/text/characters.hpp"

#include <array>
#include <bit>
#include <utility>

namespace satkit {
namespace {

// The ranges of Unicode beyond ASCII that hold signs, spaces and pictures rather than scripts.
constexpr auto sign_ranges = std::to_array<std::pair<char32_t, char32_t>>({
    {0x80, 0xB1},     {0xB4, 0xB4},     {0xB6, 0xB8},       {0xBB, 0xBF},       {0xD7, 0xD7},
    {0xF7, 0xF7},     {0x2C2, 0x2FF},   {0x305, 0x305},     {0x332, 0x338},     {0x37E, 0x37E},
    {0x60C, 0x60C},   {0x61B, 0x61F},   {0x1680, 0x1680},   {0x2000, 0x206F},   {0x207A, 0x207E},
    {0x208A, 0x208E}, {0x20A0, 0x20FF}, {0x2116, 0x2117},   {0x2120, 0x2123},   {0x2140, 0x2144},
    {0x214A, 0x215F}, {0x2190, 0x2BFF}, {0x2E00, 0x2E7F},   {0x3000, 0x3004},   {0x3008, 0x3020},
    {0x30FB, 0x30FB}, {0x3200, 0x33FF}, {0xD800, 0xF8FF},   {0xFB00, 0xFB04},   {0xFE00, 0xFE6F},
    {0xFEFF, 0xFF65}, {0xFFE0, 0xFFFF}, {0x1D000, 0x1D3FF}, {0x1F000, 0x1FFFF}, {0xE0000, 0x10FFFF},
});

}  // namespace

Character character_at(const char* at) {
  const auto first = static_cast<unsigned char>(*at);
  if (is_ascii(*at)) return {first, 1};
  const auto size = static_cast<std::size_t>(std::countl_one(first));
  if (size < 2 || size > 4) return {};
  char32_t code = first & (0x7FU >> size);
  for (std::size_t index = 1; index < size; ++index) {
    if (!is_continuation(at[index])) return {};
    code = (code << 6) | (static_cast<unsigned char>(at[index]) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least_of_size{0, 0, 0x80, 0x800, 0x10000};
  if (code < least_of_size[size] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return {};
  return {code, size};
}

std::string to_utf8(char32_t code) {
  if (code < 0x80) return {static_cast<char>(code)};
  const std::size_t size = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  std::string bytes(size, '\0');
  for (std::size_t index = size - 1; index > 0; --index, code >>= 6) {
    bytes[index] = static_cast<char>(0x80 | (code & 0x3F));
  }
  bytes[0] = static_cast<char>((0xFF00U >> size) | code);
  return bytes;
}

bool is_name_character(char32_t code) {
  if (code < 0x80) {
    const auto byte = static_cast<char>(code);
    return is_letter(byte) || is_digit(byte) || byte == '_' || byte == '?' || byte == '.' ||
           byte == '\'' || byte == '$' || byte == '@';
  }
  return std::ranges::none_of(
      sign_ranges, [code](auto range) { return code >= range.first && code <= range.second; });
}

}  // namespace satkit
