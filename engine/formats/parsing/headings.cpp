#include "engine/formats/parsing/headings.h"

#include "engine/formats/parsing/sheet.h"
#include "engine/model/model.h"

namespace hm {

std::string plainHeading(std::string_view heading) {
    std::string plain;
    for (const char c : heading.substr(0, std::min<std::size_t>(heading.find_first_of("([", 1), 100))) {
        const bool gap = std::string_view(" _-.#\n").find(c) != std::string_view::npos;
        const bool camel = c >= 'A' && c <= 'Z' && !plain.empty() && plain.back() >= 'a' && plain.back() <= 'z';
        if ((gap || camel) && !plain.ends_with(' ')) plain += ' ';
        if (!gap) plain += c;
    }
    return lowerCase(trimmed(replaced(replaced(plain, "Uo M", "UOM"), "\u00A0", " "))); // UoM is one word
}

std::optional<int> rankAmong(std::string_view heading, std::string_view phrases) {
    const Strings all = split(phrases, ',');
    const auto found = std::ranges::find(all, plainHeading(heading));
    return found == all.end() || found->empty() ? std::nullopt : std::optional(static_cast<int>(found - all.begin()));
}

std::optional<int> looseRankAmong(std::string_view heading, std::string_view phrases) {
    if (const auto rank = rankAmong(heading, phrases)) return rank;
    std::string stem = plainHeading(heading.substr(heading.rfind('/') + 1));
    int penalty = 100;
    for (int words = 0; words < 3; ++words) {
        if (const auto rank = rankAmong(stem, phrases)) return *rank + penalty;
        const std::size_t gap = stem.rfind(' ');
        const auto last = rankAmong(stem.substr(gap + 1), "code,id,no,nr,number,num,ref,reference,sku,key,part,item,"
                                                          "material,product,name,description");
        if (gap == std::string::npos || !last) break;
        penalty += 100 * (1 + *last);
        stem.resize(gap);
    }
    return std::nullopt;
}

bool mentions(std::string_view heading, std::string_view phrases) {
    const std::string words = " " + replaced(replaced(plainHeading(heading), "/", " "), ":", " ") + " ";
    return std::ranges::any_of(split(phrases, ','), [&](const std::string& phrase) {
        return words.find(" " + phrase + " ") != std::string::npos;
    });
}

bool meansQuantity(std::string_view heading) {
    if (mentions(heading, "price,cost,value,hand,stock,inventory,available,min,max,minimum,maximum,scrap,reorder,"
                          "safety,balance,cumulative,date,time,by,uom,measure,type,id,code"))
        return false;
    const std::string plain = plainHeading(heading);
    const auto holds = [&](std::string_view part) { return plain.find(part) != std::string::npos; };
    // These are parts of words too, as in "QTYREQ" and "Einsatzmenge".
    return std::ranges::any_of(
               split("qty,quantit,quantid,menge,anzahl,cantidad,aantal,ilość,оличество,数量,數量,用量,員数,수량", ','),
               holds) ||
           mentions(heading, "qnty,quant,qte,qté,qtà,qpa,antal,stück,stk,pcs,pieces,units,count,usage,consumption,"
                             "required,reqd,needed,no off,number off,how many,number of,number per,no per,amount per,"
                             "per assembly,per parent,per unit,per kit,per product,multiplicity,multiplier");
}

bool meansRate(std::string_view heading) {
    const std::string plain = plainHeading(heading);
    return rankAmong(plain, "rate,rates,lambda,lam,λ,mu,μ,µ,arrival,arrivals,intensity,inflow,supply") ||
           plain.ends_with(" rate") || plain.ends_with(" rates") || plain.starts_with("rate ") ||
           plain.starts_with("rate/") || plain.starts_with("arrivals ") || plain.starts_with("arrivals/") ||
           plain.starts_with("λ ") || plain.starts_with("lambda ") || plain.starts_with("mu ");
}

bool meansInitialAmount(std::string_view heading) {
    return rankAmong(heading,
                     "initial,initial amount,initial stock,initial queue,initial marking,on hand,opening stock")
        .has_value();
}

std::optional<int> propertyCalled(std::string_view heading) {
    const std::string word = lowerCase(trimmed(heading.substr(0, heading.find('('))));
    const auto* const found = std::ranges::find(classProperties, word == "holding cost" ? "cost" : word);
    return found == classProperties.end() ? std::nullopt
                                          : std::optional(static_cast<int>(found - classProperties.begin()));
}

bool headsNoHyperedge(std::string_view heading) {
    return meansRate(heading) || meansInitialAmount(heading) || propertyCalled(heading) ||
           isAmong(heading, remarkWords);
}

} // namespace hm
