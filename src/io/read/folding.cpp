#include "io/read/folding.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>

#include "core/text/characters.hpp"
#include "io/read/source.hpp"

namespace satkit {
namespace {

// For each accent, letters that have it, each followed by the letter without. From Unicode's data.
// clang-format off
constexpr auto accented_letters = std::to_array<std::pair<char32_t, std::u32string_view>>({
    {0x300, U"ÀAÈEÌIÒOÙUàaèeìiòoùuǛÜǜüǸNǹnЀЕЍИѐеѝиḔĒḕēṐŌṑōẀWẁwẦÂầâẰĂằăỀÊềêỒÔồôỜƠờơỪƯừưỲYỳy"},
    {0x301, U"ÁAÉEÍIÓOÚUÝYáaéeíióoúuýyĆCćcĹLĺlŃNńnŔRŕrŚSśsŹZźzǗÜǘüǴGǵgǺÅǻåǼÆǽæǾØǿøΆΑΈΕΉΗΊΙ"},
    {0x301, U"ΌΟΎΥΏΩΐϊάαέεήηίιΰϋόούυώωϓϒЃГЌКѓгќкḈÇḉçḖĒḗēḮÏḯïḰKḱkḾMḿmṌÕṍõṒŌṓōṔPṕpṸŨṹũẂWẃwẤÂ"},
    {0x301, U"ấâẮĂắăẾÊếêỐÔốôỚƠớơỨƯứư"},
    {0x302, U"ÂAÊEÎIÔOÛUâaêeîiôoûuĈCĉcĜGĝgĤHĥhĴJĵjŜSŝsŴWŵwŶYŷyẐZẑzẬẠậạỆẸệẹỘỌộọ"},
    {0x303, U"ÃAÑNÕOãañnõoĨIĩiŨUũuṼVṽvẪÂẫâẴĂẵăẼEẽeỄÊễêỖÔỗôỠƠỡơỮƯữưỸYỹy"},
    {0x304, U"ĀAāaĒEēeĪIīiŌOōoŪUūuǕÜǖüǞÄǟäǠȦǡȧǢÆǣæǬǪǭǫȪÖȫöȬÕȭõȰȮȱȯȲYȳyḠGḡgḸḶḹḷṜṚṝṛ"},
    {0x306, U"ĂAăaĔEĕeĞGğgĬIĭiŎOŏoŬUŭuЎУЙИйиўуḜȨḝȩẶẠặạ"},
    {0x307, U"ĊCċcĖEėeĠGġgİIŻZżzȦAȧaȮOȯoḂBḃbḊDḋdḞFḟfḢHḣhṀMṁmṄNṅnṖPṗpṘRṙrṠSṡsṤŚṥśṦŠṧšṨṢṩṣṪT"},
    {0x307, U"ṫtẆWẇwẊXẋxẎYẏyẛſ"},
    {0x308, U"ÄAËEÏIÖOÜUäaëeïiöoüuÿyŸYΪΙΫΥϊιϋυϔϒЁЕЇІёеїіḦHḧhṎÕṏõṺŪṻūẄWẅwẌXẍxẗt"},
    {0x309, U"ẢAảaẨÂẩâẲĂẳăẺEẻeỂÊểêỈIỉiỎOỏoỔÔổôỞƠởơỦUủuỬƯửưỶYỷy"},
    {0x30A, U"ÅAåaŮUůuẘwẙy"},
    {0x30B, U"ŐOőoŰUűu"},
    {0x30C, U"ČCčcĎDďdĚEěeĽLľlŇNňnŘRřrŠSšsŤTťtŽZžzǍAǎaǏIǐiǑOǒoǓUǔuǙÜǚüǦGǧgǨKǩkǮƷǯʒǰjȞHȟh"},
    {0x31B, U"ƠOơoƯUưu"},
    {0x323, U"ḄBḅbḌDḍdḤHḥhḲKḳkḶLḷlṂMṃmṆNṇnṚRṛrṢSṣsṬTṭtṾVṿvẈWẉwẒZẓzẠAạaẸEẹeỊIịiỌOọoỢƠợơỤUụu"},
    {0x323, U"ỰƯựưỴYỵy"},
    {0x326, U"ȘSșsȚTțt"},
    {0x327, U"ÇCçcĢGģgĶKķkĻLļlŅNņnŖRŗrŞSşsŢTţtȨEȩeḐDḑdḨHḩh"},
    {0x328, U"ĄAąaĘEęeĮIįiŲUųuǪOǫo"},
    {0x3099, U"がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはびひぶふ"},
    {0x3099, U"べへぼほゔうゞゝガカギキグクゲケゴコザサジシズスゼセゾソダタヂチヅツデテ"},
    {0x3099, U"ドトバハビヒブフベヘボホヴウ"},
    {0x309A, U"ぱはぴひぷふぺへぽほパハピヒプフペヘポホ"},
});
// clang-format on

// Each is followed by its plain or Latin twin.
constexpr std::u32string_view styled_letters = U"ₐaₑeₕhᵢiⱼjₖkₗlₘmₙnₒoₚpᵣrₛsₜtᵤuᵥvₓxℎhµμ";
constexpr std::u32string_view foreign_letters =
    U"ΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΥYΧXοoνv"
    U"АAВBЕEКKМMНHОOРPСCТTУYХXІIЈJЅSаaеeоoрpсcуyхxіiјjѕs";

char32_t twin_in(std::u32string_view pairs, char32_t code) {
  const std::size_t place = code < 0x80 ? pairs.npos : pairs.find(code);
  return place != pairs.npos && place % 2 == 0 ? pairs[place + 1] : code;
}

// Without the style of a subscript or of mathematics. Each style is one run of an alphabet.
char32_t unstyled(char32_t code) {
  if (code >= U'₀' && code <= U'₉') return U'0' + (code - U'₀');
  if (code >= U'𝐀' && code <= U'𝚣') {
    const char32_t letter = (code - U'𝐀') % 52;
    return letter < 26 ? U'A' + letter : U'a' + letter - 26;
  }
  if (code >= U'𝚨' && code <= U'𝟉') {
    const char32_t letter = (code - U'𝚨') % 58;
    if (letter != 25 && letter <= 50) return letter < 25 ? U'Α' + letter : U'α' + letter - 26;
  }
  if (code >= U'𝟎' && code <= U'𝟿') return U'0' + (code - U'𝟎') % 10;
  return twin_in(styled_letters, code);
}

void append_decomposed(std::u32string& text, char32_t code) {
  static const auto parts = [] {
    std::unordered_map<char32_t, std::pair<char32_t, char32_t>> all;
    for (const auto& [accent, letters] : accented_letters) {
      for (std::size_t place = 0; place < letters.size(); place += 2) {
        all[letters[place]] = {letters[place + 1], accent};
      }
    }
    return all;
  }();
  if (code >= U'가' && code <= U'힣') {
    const char32_t syllable = code - U'가';
    text += static_cast<char32_t>(0x1100 + syllable / 588);
    text += static_cast<char32_t>(0x1161 + syllable % 588 / 28);
    if (syllable % 28 != 0) text += static_cast<char32_t>(0x11A7 + syllable % 28);
  } else if (const auto found = parts.find(code); found != parts.end()) {
    append_decomposed(text, found->second.first);
    text += found->second.second;
  } else {
    text += code;
  }
}

char32_t capital_of(char32_t code) {
  const bool is_small = (code >= U'a' && code <= U'z') || (code >= U'à' && code <= U'þ') ||
                        (code >= U'α' && code <= U'ω') || (code >= U'а' && code <= U'я');
  if (code >= U'ѐ' && code <= U'џ') return code - 0x50;
  return is_small ? code - 0x20 : code;
}

bool is_accent(char32_t code) { return code >= 0x300 && code < 0x370; }

bool is_letter(char32_t code) {
  return code < 0x80 ? capital_of(code) >= U'A' && capital_of(code) <= U'Z' : !is_accent(code);
}

// `P` and `p` are often two symbols, but `Rain` and `rain` seldom.
void capitalise_words(std::u32string& text) {
  for (auto start = text.begin(); start != text.end();) {
    const auto end = std::find_if(
        start, text.end(), [](char32_t code) { return !is_letter(code) && !is_accent(code); });
    if (std::count_if(start, end, is_letter) > 1) std::transform(start, end, start, capital_of);
    start = end == start ? end + 1 : end;
  }
}

bool is_separator(char32_t code) { return code == '_' || code == '-' || code == ' '; }

// The code points from where a name differs from its twin.
std::string code_points(const std::string& name, const std::string& twin) {
  const char* at = name.c_str() + (std::ranges::mismatch(name, twin).in1 - name.begin());
  while (is_continuation(*at)) --at;
  std::string text;
  for (Character next = character_at(at); next.code != 0; next = character_at(at += next.size)) {
    if (!text.empty() && !is_accent(next.code)) break;
    text += fmt::format("{}U+{:04X}", text.empty() ? "" : " ", static_cast<unsigned>(next.code));
  }
  return text.empty() ? text : " (with " + text + ")";
}

}  // namespace

void fold_name(const std::string& name, std::u32string& folded) {
  folded.clear();
  bool has_separator = false;
  for (const char* at = name.c_str(); *at != '\0';) {
    const auto [code, size] = character_at(at);
    at += std::max<std::size_t>(size, 1);
    const char32_t last = folded.empty() ? 0 : folded.back();
    const bool starts_index = last == '[' || last == ',';
    if (code == '{' || code == '}' || code == '"' ||
        (code == ' ' && (starts_index || last == ' ' || last == 0 || *at == '\0')) ||
        (code == '0' && starts_index && is_digit(*at))) {
      continue;
    }
    has_separator = has_separator || is_separator(code);
    if (code >= 0x80) {
      append_decomposed(folded, unstyled(code));
    } else if ((code == '[' || code == '(') && last == ']') {
      folded.back() = ',';
    } else {
      folded += code == '(' ? U'[' : code == ')' ? U']' : code;
    }
  }
  capitalise_words(folded);
  for (char32_t& code : folded) code = twin_in(foreign_letters, code);
  for (std::size_t place = 1; has_separator && place + 1 < folded.size(); ++place) {
    if (is_separator(folded[place]) && is_letter(folded[place - 1])) folded[place] = 0;
  }
  if (has_separator) std::erase(folded, 0);
}

std::string contrast(const std::string& name, const std::string& other) {
  if (std::ranges::all_of(name + other, is_ascii)) return " and " + quoted_text(other);
  return fmt::format("{} and {}{}", code_points(name, other), quoted_text(other),
                     code_points(other, name));
}

bool has_bar(const std::string& name) {
  if (std::ranges::all_of(name, is_ascii)) return false;
  std::u32string folded;
  fold_name(name, folded);
  const auto count = static_cast<std::size_t>(std::ranges::count(folded, U'\u0304'));
  return count != 0 && (2 * count == folded.size() ||
                        folded.find_first_not_of(U"\u03040123456789,_", 1) == folded.npos);
}

}  // namespace satkit
