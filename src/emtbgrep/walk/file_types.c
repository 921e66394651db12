#include "emtbgrep/walk/file_types.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"
#include "emtbgrep/walk/braces.h"

/* Types that have two names. */
#define CSHARP "*.cs"
#define MARKDOWN "*.{md,markdown,mdown,mdwn,mdx,mkd,mkdn}"
#define PYTHON "*.{py,pyi}"
#define TYPESCRIPT "*.{ts,tsx,cts,mts}"

#define ZSH_START_UP "{.z,z}{login,logout,profile,shenv,shrc}"

/* In order of name. A script that changes from ripgrep should keep its files, so a type takes the
 * same ones as there. */
static const struct file_type {
    const char *name;
    const char *globs; /* alternatives, as between braces */
} types[] = {
    {"asm", "*.{s,S,asm}"},
    {"awk", "*.awk"},
    {"c", "*.{c,h,H,cats},*.{c,h,H}.in"},
    {"clojure", "*.{clj,cljc,cljs,cljx}"},
    {"cmake", "*.cmake,CMakeLists.txt"},
    {"config", "*.{conf,config,cfg,ini}"},
    {"cpp", "*.{cpp,cc,cxx,C,h,hpp,hh,hxx,H,inl},*.{cpp,cc,cxx,C,h,hpp,hh,hxx,H}.in"},
    {"cs", CSHARP},
    {"csharp", CSHARP},
    {"css", "*.{css,scss}"},
    {"csv", "*.csv"},
    {"cuda", "*.{cu,cuh}"},
    {"dart", "*.dart"},
    {"diff", "*.{diff,patch}"},
    {"docker", "*Dockerfile*"},
    {"elisp", "*.el"},
    {"elixir", "*.{ex,exs,eex,heex,leex,livemd}"},
    {"erlang", "*.{erl,hrl}"},
    {"fish", "*.fish"},
    {"fortran", "*.{[fF],[fF]77,[fF]90,[fF]95,pfo}"},
    {"go", "*.go"},
    {"graphql", "*.{graphql,graphqls}"},
    {"h", "*.{h,hh,hpp}"},
    {"haskell", "*.{hs,lhs,hsc,c2hs,cpphs}"},
    {"html", "*.{html,htm,ejs}"},
    {"java", "*.{java,jsp,jspx,properties}"},
    {"js", "*.{js,jsx,cjs,mjs,vue}"},
    {"json", "*.{json,sarif},composer.lock"},
    {"jsonl", "*.jsonl"},
    {"julia", "*.jl"},
    {"kotlin", "*.{kt,kts}"},
    {"lisp", "*.{lisp,lsp,el,jl,sc,scm}"},
    {"log", "*.log"},
    {"lua", "*.lua"},
    {"m4", "*.{m4,ac}"},
    {"make", "*.{mk,mak},Makefile.*,{[Mm],[Gg][Nn][Uu]m}akefile,{m,[Gg][Nn][Uu]m}akefile.{am,in}"},
    {"markdown", MARKDOWN},
    {"md", MARKDOWN},
    {"nix", "*.nix"},
    {"objc", "*.{m,h}"},
    {"ocaml", "*.{ml,mli,mll,mly}"},
    {"perl", "*.{pl,pm,t,PL,perl,plh,plx}"},
    {"php", "*.{php,php[34578],pht,phtml}"},
    {"protobuf", "*.proto"},
    {"py", PYTHON},
    {"python", PYTHON},
    {"r", "*.[Rr],*.[Rr]{md,nw}"},
    {"rst", "*.rst"},
    {"ruby", "*.{rb,rbw,rake,gemspec},Gemfile,Rakefile,config.ru,.irbrc"},
    {"rust", "*.rs"},
    {"scala", "*.{scala,sbt}"},
    {"sh", "*.{sh,bash,csh,ksh,tcsh,zsh,env},*.{bash,csh,ksh}rc,.{login,logout,profile,tcshrc},"
           "{.bash,bash}_{login,logout,profile},bashrc,profile," ZSH_START_UP},
    {"sql", "*.{sql,psql}"},
    {"svelte", "*.{svelte,svelte.ts}"},
    {"svg", "*.svg"},
    {"swift", "*.swift"},
    {"tex", "*.{tex,ltx,sty,cls,bib,dtx,ins}"},
    {"tf", "*.{tf,tfvars,tfrc,terraformrc,terraform.lock.hcl},*.{tf,tfvars}.json,terraform.rc"},
    {"toml", "*.toml,Cargo.lock"},
    {"ts", TYPESCRIPT},
    {"txt", "*.txt"},
    {"typescript", TYPESCRIPT},
    {"vim", "*.vim,{vim,gvim}rc,[._]{vim,gvim}rc"},
    {"vue", "*.vue"},
    {"xml", "*.{xml,xml.dist,xsd,xsl,xslt,xhtml,xjb,dtd,rng,sch}"},
    {"yaml", "*.{yaml,yml}"},
    {"zig", "*.zig"},
    {"zsh", "*.zsh," ZSH_START_UP},
};

#define TYPE_COUNT (sizeof types / sizeof *types)

static void add_globs(rule_array *rules, const struct file_type *type, enum verdict verdict)
{
    struct rule model = {.verdict = verdict};
    if (asprintf(&model.glob, "{%s}", type->globs) < 0)
        cli_fail_memory();
    (void)add_alternatives(rules, model);
}

bool add_file_type(rule_array *rules, const char *type, enum verdict verdict)
{
    size_t before = rules->count;
    for (size_t i = 0; i < TYPE_COUNT; i++)
        if (strcmp(type, types[i].name) == 0 || strcmp(type, "all") == 0)
            add_globs(rules, &types[i], verdict);
    return rules->count > before;
}

static int compare_globs(const void *a, const void *b)
{
    return strcmp(((const struct rule *)a)->glob, ((const struct rule *)b)->glob);
}

void print_file_types(void)
{
    for (const struct file_type *type = types; type < types + TYPE_COUNT; type++) {
        rule_array rules = {0};
        add_globs(&rules, type, VERDICT_TAKE);
        qsort(rules.items, rules.count, sizeof *rules.items, compare_globs);
        printf("%s:", type->name);
        for (size_t i = 0; i < rules.count; i++)
            printf(" %s%c", rules.items[i].glob, i + 1 < rules.count ? ',' : '\n');
        rules_free(&rules);
    }
}
