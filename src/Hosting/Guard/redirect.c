/* Redirects calls between shared libraries, by writing into the slots in which the loader has put their targets. */
#include "guard.h"

#include <dlfcn.h>
#include <link.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Libraries may need each other in a circle. */
enum { DEEPEST_DEPENDENCY = 4 };

/* The value of an entry of a library's dynamic section. The loader has made its addresses absolute. */
static Elf64_Addr dynamic_entry(const struct link_map *library, Elf64_Sxword tag)
{
    for (const Elf64_Dyn *entry = library->l_ld; entry && entry->d_tag != DT_NULL; entry++)
        if (entry->d_tag == tag)
            return entry->d_un.d_ptr;
    return 0;
}

static void overwrite(void **slot, void *function)
{
    const size_t page = getpagesize();
    if (mprotect((void *)((size_t)slot / page * page), page, PROT_READ | PROT_WRITE) == 0)
        *slot = function;
}

static void redirect_table(const struct link_map *library, Elf64_Sxword table, Elf64_Sxword bytes, const struct replacement *replacements)
{
    const Elf64_Rela *relocations = (const Elf64_Rela *)dynamic_entry(library, table);
    const size_t count = dynamic_entry(library, bytes) / sizeof *relocations;
    const Elf64_Sym *symbols = (const Elf64_Sym *)dynamic_entry(library, DT_SYMTAB);
    const char *names = (const char *)dynamic_entry(library, DT_STRTAB);
    for (size_t index = 0; index < count; index++) {
        const Elf64_Sym *symbol = &symbols[ELF64_R_SYM(relocations[index].r_info)];
        void **slot = (void **)(library->l_addr + relocations[index].r_offset);
        for (const struct replacement *each = replacements; symbol->st_name && each->name; each++)
            if (strcmp(names + symbol->st_name, each->name) == 0)
                overwrite(slot, each->function);
    }
}

static void redirect_one(const struct link_map *library, const struct replacement *replacements)
{
    redirect_table(library, DT_JMPREL, DT_PLTRELSZ, replacements);
    redirect_table(library, DT_RELA, DT_RELASZ, replacements);
}

static void redirect_tree(void *handle, const struct replacement *replacements, int depth)
{
    struct link_map *library;
    if (dlinfo(handle, RTLD_DI_LINKMAP, &library) != 0)
        return;

    redirect_one(library, replacements);
    const char *names = (const char *)dynamic_entry(library, DT_STRTAB);
    for (const Elf64_Dyn *entry = library->l_ld; entry->d_tag != DT_NULL && depth < DEEPEST_DEPENDENCY; entry++) {
        void *needed = entry->d_tag == DT_NEEDED ? dlopen(names + entry->d_un.d_val, RTLD_LAZY | RTLD_NOLOAD) : NULL;
        if (needed) {
            redirect_tree(needed, replacements, depth + 1);
            dlclose(needed);
        }
    }
}

void redirect_library(void *handle, const struct replacement *replacements)
{
    redirect_tree(handle, replacements, 0);
}

/* The loader keeps the addresses of malloc and its kin among its own constants, without relocations. New threads need them. */
static void redirect_loader(const struct replacement *replacements)
{
    const Elf64_Ehdr *header = (const Elf64_Ehdr *)_r_debug.r_ldbase;
    const Elf64_Phdr *segments = (const Elf64_Phdr *)(_r_debug.r_ldbase + header->e_phoff);
    for (const Elf64_Phdr *segment = segments; segment < segments + header->e_phnum; segment++) {
        void **slots = (void **)(_r_debug.r_ldbase + segment->p_vaddr);
        for (size_t index = 0; segment->p_type == PT_GNU_RELRO && index < segment->p_memsz / sizeof *slots; index++)
            for (const struct replacement *each = replacements; each->name; each++)
                if (slots[index] == each->original)
                    overwrite(&slots[index], each->function);
    }
}

/* This reads the list that the loader keeps for debuggers, which needs neither its lock nor the heap. */
void redirect_process(const struct replacement *replacements)
{
    redirect_loader(replacements);
    for (const struct link_map *library = _r_debug.r_map; library; library = library->l_next)
        redirect_one(library, replacements);
}
