#include "support/program.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

static outcome run(const char *variable, const char *input, const char *const *arguments) {
    ARRAY(const char *) words = {0}, variables = {0};
    PUSH(words, BUILD_FOLDER "/diorama");
    for (; *arguments; arguments++) PUSH(words, *arguments);
    PUSH(words, NULL);
    if (variable) PUSH(variables, variable);
    for (char **each = environ; *each; each++)
        if (!variable || strncmp(*each, variable, strcspn(variable, "=") + 1) != 0) PUSH(variables, *each);
    PUSH(variables, NULL);

    const char *output = scratch_path("streams/output"), *errors = scratch_path("streams/errors");
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, output, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, errors, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, input, O_RDONLY, 0);
    pid_t child = 0;
    int status = 0;
    int failure = posix_spawn(&child, words.items[0], &streams, NULL, (char **)words.items, (char **)variables.items);
    posix_spawn_file_actions_destroy(&streams);
    free(words.items);
    free(variables.items);
    REQUIRE(!failure, "cannot run " BUILD_FOLDER "/diorama: %s", strerror(failure));
    REQUIRE(waitpid(child, &status, 0) == child && WIFEXITED(status), "the program crashed: %s", file_text(errors));
    return (outcome){WEXITSTATUS(status), file_text(output), file_text(errors)};
}

outcome run_program(const char *variable, const char *const *arguments) {
    return run(variable, "/dev/null", arguments);
}

outcome run_program_on(const char *input, const char *const *arguments) { return run(NULL, input, arguments); }
