#include "cover/catalogue.hpp"

namespace taktline {

bool is_block_line(const Model& model) {
    constexpr std::size_t most_blocks = 12'000;  // their table of conflicts takes 18 MB
    return model.tooling == Tooling::blocks && model.tools.size() <= most_blocks && model.simultaneous &&
           model.has_only(with::conflicts | with::together | with::positions | with::parts | with::tool_count |
                          with::tool_conflicts);
}

Catalogue::Catalogue(const Model& line)
    : model(line),
      blocks(static_cast<int>(line.tools.size())),
      block_words(words_for(blocks)),
      operations(blocks, line.count),
      doing(line.count, blocks),
      conflicts(blocks, blocks),
      usable(block_words) {
    for (int block = 0; block < blocks; ++block) {
        for (int other : model.tool_conflicts[block]) insert(conflicts[block], other);
        for (int operation : model.tools[block].operations) {
            insert(operations[block], operation);
            insert(doing[operation], block);
        }
    }
    Bits clashing(model.words);
    for (int block = 0; block < blocks; ++block) {
        std::fill(clashing.begin(), clashing.end(), 0);
        Word positions = ~Word{0};
        for (int operation : model.tools[block].operations) {
            for (const SetTable* table : {&model.conflicts, &model.before, &model.after})
                unite(clashing.data(), (*table)[operation], model.words);
            positions &= model.reach[operation];
        }
        if (positions && model.tools[block].times.front() <= model.rooms.capacity.front() &&
            !intersects(clashing.data(), operations[block], model.words))
            insert(usable.data(), block);
        unite(clashing.data(), operations[block], model.words);
        for_each(clashing.data(), model.words,
                 [&](int operation) { unite(conflicts[block], doing[operation], block_words); });
        erase(conflicts[block], block);
    }
}

}  // namespace taktline
