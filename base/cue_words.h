// The words by which sitepath guesses what a part of a site is. They all stand in one table in
// cue_words.cc, by language. What the standards define, such as rel=next, is no guess and is not
// there.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace sitepath {

enum class Cue {
  // What a text says.
  kSignOut,   // Without spaces or ASCII punctuation. It may also be a part of an address.
  kNotFound,  // A page says that it is missing. Its folded words are given between spaces.
  kSkipLink,
  kSideways,  // What stands before a link to the next or the previous page.
  kUpLink,
  kUpLinkStem,   // Every kUpLink holds one of these, so other texts need no closer look.
  kMenuCaption,  // It heads a menu as a whole, and not a part of the site.
  kLaterPageLink,

  // The same, as RE2 patterns.
  // All the text of a link that says where it goes from here, and not what is there.
  kDirectionPattern,
  kDirectionStartPattern,  // How such a text may begin.
  kIndexHeadingPattern,    // All of the heading, as folded words.
  kArchiveHeadingPattern,  // How the heading begins.
  kChapterPattern,         // What stands before the name of a section, with its case.

  // Parts of an address.
  kSignInSegment,
  kPageSegment,  // As in "/page/2/".
  kPageParameter,
  kOffsetParameter,
  kArchiveSegmentPattern,
  kArchiveParameter,
  kDateParameter,
  kNamelessFile,  // The stem of a file that is named after its folder.

  // Classes and ids, which are English on sites in any language. A "name" is a whole one or one of
  // its words, and a "part" may stand anywhere in one.
  kAsideName,
  kFooterName,
  kNavName,
  kRegionPart,     // Each of the last three holds one of these.
  kQualifierName,  // It says where or how, but not what: "top-nav-wrapper" is a nav.
  // "has-sidebar" describes a layout, and "card-footer" a part of the content.
  kDisclaimerName,
  kSubmenuName,
  kContainerPart,  // The class says what is inside its element.
  kNotePart,
  kSidebarClassPart,
  kSidebarIdPart,
  kSkipLinkPart,
  kSelectionPart,  // A list of pages from all over the site.
  kCaptionPart,
  kCrumbPart,

  // What a browser's errors say. It gives a script's error only as a text.
  kRefusedLoadError,  // The page wanted what rendering never loads.
  kRequestError,
};

// The words of all languages, for a cue that is no pattern. A "*" at either end of one stands for
// any text.
std::span<const std::string_view> words_for(Cue cue);

// Whether the text is one of them. Most are in lower case, and so must it be then.
bool is_cue(Cue cue, std::string_view text);

// A group in RE2's syntax that matches the cue in any language.
std::string pattern_for(Cue cue);

}  // namespace sitepath
