// XML files with their includes, as elements that know their place.
#ifndef STEELYARD_PLUGINS_FAULT_TREE_FORMATS_XML_FILES_H_
#define STEELYARD_PLUGINS_FAULT_TREE_FORMATS_XML_FILES_H_

#include <deque>
#include <pugixml.hpp>
#include <set>

#include "plugins/fault_tree/formats/tree_builder.h"

namespace steelyard::fault_tree {

class XmlFiles;

struct XmlElement {
  std::string_view tag() const { return node.name(); }
  Origin origin() const;
  [[noreturn]] void Refuse(const std::string& message) const { origin().Refuse(message); }
  // Refuses the element if it lacks it.
  std::string Attribute(const char* name) const;
  double Number(const char* attribute) const;
  bool Truth(const char* attribute) const;
  // With includes in place, and without labels and attributes, which carry no meaning.
  std::vector<XmlElement> Children() const;
  // Refuses the element unless it has exactly one.
  XmlElement OnlyChild() const;

  pugi::xml_node node;
  const TextFile* file;
  XmlFiles* files;
  // Elements above it, through includes.
  size_t depth = 0;
};

// No entity is ever fetched: pugixml does not read document type declarations.
class XmlFiles {
 public:
  // check(element) sees each element before a reader does, some of them more than once.
  explicit XmlFiles(std::function<void(const XmlElement&)> check) : check_(std::move(check)) {}

  void Check(const XmlElement& element) const { check_(element); }
  // The root element. It is valid as long as this object.
  XmlElement Open(const TextFile& file);

 private:
  struct Parsed {
    TextFile file;
    pugi::xml_document document;
  };
  std::function<void(const XmlElement&)> check_;
  std::deque<Parsed> parsed_;
  // Of the files in `parsed_`.
  std::set<std::string_view> texts_;
  size_t repeated_bytes_ = 0;
};

}  // namespace steelyard::fault_tree

#endif  // STEELYARD_PLUGINS_FAULT_TREE_FORMATS_XML_FILES_H_
