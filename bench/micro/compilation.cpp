// Each stage from source text to a linked module, on generated code in the manner of Flow's contracts.
// `parse`, `check` and `compile` each include the stages before them.
#include <benchmark/benchmark.h>

#include "bench/micro/benchmarks.h"
#include "compiler/syntax/lexer.h"
#include "compiler/syntax/parser.h"
#include "host/engine.h"

namespace cvm {
namespace {

constexpr int kContractCount = 100;

/// Each `#` becomes the number of the copy.
constexpr std::string_view kContract = R"cadence(
/// Sells tickets for one venue, and keeps the takings of each seller.
access(all) contract Venue# {
    access(all) entitlement Sell

    access(all) event Issued(id: UInt64, seat: String, price: UFix64)
    access(all) event Sold(id: UInt64, seller: Address?)

    access(all) let boothPath: StoragePath
    access(all) var issued: UInt64
    access(contract) let takings: {Address: UFix64}

    access(all) struct Seat {
        access(all) let row: String
        access(all) let number: UInt16

        init(row: String, number: UInt16) {
            pre {
                row.length > 0: "a seat needs a row"
            }
            self.row = row
            self.number = number
        }

        access(all) view fun label(): String {
            return self.row.concat("-").concat(self.number.toString())
        }
    }

    access(all) resource Ticket {
        access(all) let seat: Seat
        access(all) let price: UFix64

        init(seat: Seat, price: UFix64) {
            self.seat = seat
            self.price = price
        }
    }

    access(all) resource interface Seller {
        access(Sell) fun sell(id: UInt64): @Ticket {
            post {
                result.uuid == id: "the wrong ticket was sold"
            }
        }
    }

    access(all) resource Booth: Seller {
        access(self) var tickets: @{UInt64: Ticket}

        init() {
            self.tickets <- {}
        }

        access(all) fun stock(ticket: @Ticket) {
            let id = ticket.uuid
            self.tickets[id] <-! ticket
        }

        /// Hands over a ticket, and credits its price, less the fee, to the booth's owner.
        access(Sell) fun sell(id: UInt64): @Ticket {
            let ticket <- self.tickets.remove(key: id) ?? panic("there is no ticket \(id)")
            if let seller = self.owner?.address {
                Venue#.takings[seller] = (Venue#.takings[seller] ?? 0.0) + ticket.price * 0.975
            }
            emit Sold(id: id, seller: self.owner?.address)
            return <-ticket
        }

        access(all) fun seatsBelow(price: UFix64): [String] {
            let seats: [String] = []
            for id in self.tickets.keys {
                let ticket = (&self.tickets[id] as &Ticket?)!
                if ticket.price < price {
                    seats.append(ticket.seat.label())
                }
            }
            return seats
        }
    }

    access(account) fun issue(seat: Seat, price: UFix64): @Ticket {
        let ticket <- create Ticket(seat: seat, price: price)
        self.issued = self.issued + 1
        emit Issued(id: ticket.uuid, seat: seat.label(), price: price)
        return <-ticket
    }

    init() {
        self.boothPath = /storage/booth#
        self.issued = 0
        self.takings = {}
        self.account.storage.save(<-create Booth(), to: self.boothPath)
        let seller = self.account.capabilities.storage.issue<&{Seller}>(self.boothPath)
        self.account.capabilities.publish(seller, at: /public/booth#)
    }
}
)cadence";

Source generateSource() {
  std::string text;
  for (int copy = 0; copy < kContractCount; ++copy) {
    const std::string number = std::to_string(copy);
    for (const char c : kContract) text += c == '#' ? number : std::string(1, c);
  }
  return {"venues.cdc", std::move(text)};
}

/// Times `stage`, which returns false if it rejects the source.
template <class Stage>
void measure(benchmark::State& state, const Source& source, Stage stage) {
  while (state.KeepRunning()) {
    if (!stage()) return state.SkipWithError("the generated source was rejected");
  }
  state.counters["lines"] = {static_cast<double>(source.lineCount()),
                             benchmark::Counter::kIsIterationInvariantRate};
}

/// The .cbc file, or nothing if the source has errors.
std::string compileToBytes(const Source& source) {
  Engine engine({});
  Program& program = engine.open(source.path(), source.text());
  return program.hasErrors ? std::string() : engine.save(program);
}

void lex(benchmark::State& state) {
  const Source source = generateSource();
  measure(state, source, [&] {
    const Lexer lexer(source);
    Token token = lexer.tokenAt(0);
    // The source's only interpolations are single names, so the token after the next closes one.
    while (token.kind != TokenKind::End) {
      const bool opensTemplate = token.kind == TokenKind::TemplateText;
      token = lexer.after(token);
      if (opensTemplate) token = lexer.stringPieceAt(token.range.end);
    }
    return token.range.end == source.text().size();
  });
}

void parse(benchmark::State& state) {
  const Source source = generateSource();
  measure(state, source, [&] {
    Arena arena;
    Diagnostics diagnostics(source);
    parseProgram(source, arena, diagnostics);
    return !diagnostics.hasErrors();
  });
}

void check(benchmark::State& state) {
  const Source source = generateSource();
  measure(state, source, [&] { return !Engine({}).open(source.path(), source.text()).hasErrors; });
}

void compile(benchmark::State& state) {
  const Source source = generateSource();
  measure(state, source, [&] { return !compileToBytes(source).empty(); });
}

void load(benchmark::State& state) {
  const Source source = generateSource();
  const std::string bytes = compileToBytes(source);
  measure(state, source, [&] {
    if (bytes.empty()) return false;
    Engine engine({});
    engine.link(engine.open("venues.cbc", bytes));
    return true;
  });
}

}  // namespace

void registerCompilation() {
  using Stage = std::pair<const char*, void (*)(benchmark::State&)>;
  for (const auto& [name, stage] :
       {Stage{"source/lex", lex}, Stage{"source/parse", parse}, Stage{"source/check", check},
        Stage{"source/compile", compile}, Stage{"bytecode/load", load}}) {
    benchmark::RegisterBenchmark(name, stage)->Unit(benchmark::kMillisecond);
  }
}

}  // namespace cvm
