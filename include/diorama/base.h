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

/// Such as "0.1.0".
DIO_API const char *dio_version(void);

/// What went wrong, as one line that names the file, the place in it and the cause.
typedef struct dio_error {
    char message[1024];
} dio_error;

#endif
