// The version, and errors.
#ifndef DIORAMA_BASE_H
#define DIORAMA_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define DIO_LINKAGE extern "C"
#else
#define DIO_LINKAGE
#endif

#ifdef __GNUC__
#define DIO_API DIO_LINKAGE __attribute__((visibility("default")))
#else
#define DIO_API DIO_LINKAGE
#endif

/// The version of these headers. The build reads it from here.
#define DIO_VERSION_MAJOR 0
#define DIO_VERSION_MINOR 2
#define DIO_VERSION_PATCH 0

/// The version of the library that is running, as "MAJOR.MINOR.PATCH".
DIO_API const char *dio_version(void);

/// What went wrong, as one line that names the file, the place in it and the cause.
typedef struct dio_error {
    char message[1024];
} dio_error;

#endif
