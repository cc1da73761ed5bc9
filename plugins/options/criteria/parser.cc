// muParser does the grammar. Its own evaluator is neither safe on threads nor able to take
// intervals, so its bytecode is translated.

#include "plugins/options/criteria/parser.h"

#include <muParser.h>

#include <algorithm>
#include <map>

#include "steelyard/names.h"

namespace steelyard::formula {
namespace {

using enum Operation;

constexpr std::array<std::pair<const char*, Operation>, 10> kFunctions = {{{"-", kNegate},
                                                                           {"min", kMin},
                                                                           {"max", kMax},
                                                                           {"abs", kAbs},
                                                                           {"sqrt", kSqrt},
                                                                           {"exp", kExp},
                                                                           {"ln", kLn},
                                                                           {"log10", kLog10},
                                                                           {"floor", kFloor},
                                                                           {"ceil", kCeil}}};

// The bytecode has only a function's address, so each stands in by returning which one it is.
template <Operation kOperation>
double Marker(double /*operand*/) {
  return static_cast<double>(kOperation);
}
template <Operation kOperation>
double ListMarker(const double* /*operands*/, int /*count*/) {
  return static_cast<double>(kOperation);
}

template <size_t... kIndices>
void DefineFunctions(mu::Parser& parser, std::index_sequence<kIndices...> /*indices*/) {
  parser.ClearFun();
  parser.ClearConst();
  parser.ClearInfixOprt();
  parser.DefineInfixOprt("-", Marker<kNegate>);
  parser.DefineFun("min", ListMarker<kMin>);
  parser.DefineFun("max", ListMarker<kMax>);
  (parser.DefineFun(kFunctions[3 + kIndices].first, Marker<kFunctions[3 + kIndices].second>), ...);
}

bool IsLetter(unsigned char c) { return std::isalpha(c) != 0 || c == '_' || c >= 0x80; }
bool IsInName(unsigned char c) { return IsLetter(c) || std::isdigit(c) != 0 || c == '.'; }

// muParser's own limit, which it applies only once every name has been looked up.
constexpr size_t kLongestRenamed = 20'000;

// muParser's names cannot hold dots or brackets, so each name becomes v0, v1 and so on.
class Renamer {
 public:
  explicit Renamer(const std::string& text) : text_(text) {
    while (at_ < text.size()) {
      if (renamed.size() >= kLongestRenamed)
        throw SyntaxError("it is too long; split it over several criteria");
      const size_t start = at_;
      if (text[at_] == '`') {
        at_ = Closing('`');
        AddVariable(text.substr(start + 1, at_ - start - 2));
      } else if (IsInName(text[at_])) {
        TakeWord();
      } else {
        renamed += text[at_] == '\n' ? ' ' : text[at_];
        ++at_;
      }
    }
  }

  std::string renamed;
  std::vector<std::string> names;

 private:
  size_t Closing(char closer) const {
    for (size_t i = at_ + 1, depth = 1; i < text_.size(); ++i) {
      if (text_[i] == closer && --depth == 0) return i + 1;
      if (text_[i] == text_[at_]) ++depth;
    }
    throw SyntaxError(std::string("a ") + text_[at_] + " is never closed");
  }

  void TakeWord() {
    const size_t start = at_;
    while (at_ < text_.size() && IsInName(text_[at_])) ++at_;
    const size_t next = text_.find_first_not_of(' ', at_);
    const std::string word = text_.substr(start, at_ - start);
    if (!IsLetter(word[0])) {
      renamed += word;
    } else if (next != std::string::npos && text_[next] == '(') {
      std::vector<std::string> known;
      for (size_t i = 1; i < kFunctions.size(); ++i) known.emplace_back(kFunctions[i].first);
      if (std::ranges::find(known, word) == known.end())
        throw SyntaxError(UnknownName("function", word, known));
      renamed += word;
      at_ = next;
    } else {
      if (at_ < text_.size() && text_[at_] == '[') at_ = Closing(']');
      AddVariable(text_.substr(start, at_ - start));
    }
  }

  void AddVariable(const std::string& name) {
    renamed.append("v").append(std::to_string(names.size())).append(" ");
    names.push_back(name);
  }

  const std::string& text_;
  size_t at_ = 0;
};

class Translator {
 public:
  Translator(const double* slots, const std::vector<size_t>& variables)
      : slots_(slots), variables_(variables) {}

  Expression Translate(const mu::SToken* token) {
    for (; token->Cmd != mu::cmEND; ++token) Take(*token);
    return std::move(terms_);
  }

 private:
  void Push(Term term) {
    stack_.push_back(terms_.size());
    terms_.push_back(term);
  }

  void Reduce(Operation operation, size_t count, bool swapped = false) {
    Term term{operation};
    term.operands.fill(stack_[stack_.size() - count]);
    std::copy(stack_.end() - static_cast<ptrdiff_t>(count), stack_.end(), term.operands.begin());
    if (swapped) std::swap(term.operands[0], term.operands[1]);
    stack_.resize(stack_.size() - count);
    Push(term);
  }

  void Take(const mu::SToken& token) {
    static const std::map<mu::ECmdCode, Operation> kBinary = {
        {mu::cmADD, kAdd},    {mu::cmSUB, kSubtract},   {mu::cmMUL, kMultiply},
        {mu::cmDIV, kDivide}, {mu::cmPOW, kPower},      {mu::cmLT, kLess},
        {mu::cmGT, kLess},    {mu::cmLE, kLessOrEqual}, {mu::cmGE, kLessOrEqual},
        {mu::cmEQ, kEqual},   {mu::cmNEQ, kEqual},      {mu::cmLAND, kAnd},
        {mu::cmLOR, kOr}};
    if (const auto binary = kBinary.find(token.Cmd); binary != kBinary.end()) {
      Reduce(binary->second, 2, token.Cmd == mu::cmGT || token.Cmd == mu::cmGE);
      if (token.Cmd == mu::cmNEQ) Reduce(kNot, 1);
    } else if (token.Cmd == mu::cmVAL) {
      Push({.operation = kConstant, .constant = token.Val.data2});
    } else if (token.Cmd == mu::cmVAR) {
      Push({kVariable, {variables_[token.Val.ptr - slots_]}});
    } else if (token.Cmd == mu::cmFUNC && token.Fun.argc < 0) {
      for (int i = 1; i < -token.Fun.argc; ++i)
        Reduce(static_cast<Operation>(token.Fun.cb.call_multfun(nullptr, 0)), 2);
    } else if (token.Cmd == mu::cmFUNC) {
      Reduce(static_cast<Operation>(token.Fun.cb.call_fun<1>(0.0)), 1);
    } else if (token.Cmd == mu::cmENDIF) {
      Reduce(kIf, 3);
    } else if (token.Cmd != mu::cmIF && token.Cmd != mu::cmELSE) {
      throw SyntaxError("an expression cannot assign; == compares");
    }
  }

  const double* slots_;
  const std::vector<size_t>& variables_;
  Expression terms_;
  std::vector<size_t> stack_;
};

// muParser's words, without its position, which is in the renamed text.
std::string Describe(const mu::ParserError& error, const std::vector<std::string>& names) {
  std::string message = error.GetMsg();
  for (const char* tail : {" found at", " at position", " at expression position"})
    message = message.substr(0, message.find(tail));
  for (size_t i = 0; i < names.size(); ++i) {
    const std::string alias = "v" + std::to_string(i);
    for (const char end : {'"', ' '}) {
      if (const size_t at = message.find(alias + end); at != std::string::npos)
        message.replace(at, alias.size(), names[i]);
    }
  }
  return message;
}

}  // namespace

Expression Parse(const std::string& text,
                 const std::function<size_t(const std::string&)>& variable) {
  const Renamer renamer(text);
  std::vector<double> slots(renamer.names.size());
  std::vector<size_t> variables;
  try {
    mu::Parser parser;
    parser.EnableOptimizer(false);
    DefineFunctions(parser, std::make_index_sequence<kFunctions.size() - 3>());
    for (size_t i = 0; i < slots.size(); ++i) {
      parser.DefineVar("v" + std::to_string(i), &slots[i]);
      variables.push_back(variable(renamer.names[i]));
    }
    parser.SetExpr(renamer.renamed);
    parser.Eval();
    if (parser.GetNumResults() != 1)
      throw SyntaxError(
          "a comma stands only between a function's arguments; a number takes a decimal point");
    return Translator(slots.data(), variables).Translate(parser.GetByteCode().GetBase());
  } catch (const mu::ParserError& error) {
    throw SyntaxError(Describe(error, renamer.names));
  }
}

}  // namespace steelyard::formula
