/* Ends the wheel's command with a message on a processor that is too old for it, before any Rust code runs. */

#include <stdio.h>
#include <unistd.h>

#include "processor.c"

/* The command's exit status for what is unsupported. */
#define UNSUPPORTED 3

__attribute__((constructor)) static void refuse_older_processor(void) {
    const char *objection = hhcert_objection_to_processor();
    if (objection != NULL) {
        fprintf(stderr, "hhcert: %s\n", objection);
        _exit(UNSUPPORTED);
    }
}
