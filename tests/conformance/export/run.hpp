// Reads NAME.inputs, whose lines are "ENTRY HEX", and prints "accept" or "reject" for each.
#include <fstream>
#include <iostream>
#include <map>
#include <string>
#include <string_view>

inline void run(const std::string& name, const std::map<std::string, bool (*)(std::string_view)>& entries) {
  std::ifstream lines(name + ".inputs");
  for (std::string line; std::getline(lines, line);) {
    const auto space = line.find(' ');
    std::string input;
    for (auto at = space + 1; at < line.size(); at += 2) input += char(std::stoi(line.substr(at, 2), nullptr, 16));
    std::cout << (entries.at(line.substr(0, space))(input) ? "accept" : "reject") << '\n';
  }
}
