/* Reads the archives that `shaderbake build --archive` writes, in C99 and its standard library only.
 *
 * Define SHADERBAKE_RUNTIME_IMPLEMENTATION in one file before including this. Rust and Zig can bind to it as it is.
 * All that it returns belongs to the archive and lasts until shaderbake_close. Texts are never null, start on a 4-byte
 * boundary and end in a zero byte. Look-ups allocate nothing, and may run on several threads at once.
 * docs/runtime.md gives the meaning of each field. */
#ifndef SHADERBAKE_RUNTIME_C_H
#define SHADERBAKE_RUNTIME_C_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum shaderbake_status {
    SHADERBAKE_OK,
    SHADERBAKE_CANNOT_READ,
    SHADERBAKE_NOT_AN_ARCHIVE,
    SHADERBAKE_NEWER_VERSION,
    SHADERBAKE_DAMAGED,
    SHADERBAKE_NO_PROGRAM,
    SHADERBAKE_NO_PARAMETER,
    SHADERBAKE_NOT_BAKED,
    SHADERBAKE_OUT_OF_MEMORY
} shaderbake_status;

typedef enum shaderbake_target {
    SHADERBAKE_SPIRV,
    SHADERBAKE_MSL,
    SHADERBAKE_HLSL,
    SHADERBAKE_GLSL,
    SHADERBAKE_DXBC,
    SHADERBAKE_DXIL,
    SHADERBAKE_WGSL
} shaderbake_target;

typedef enum shaderbake_stage {
    SHADERBAKE_VERTEX,
    SHADERBAKE_TESS_CONTROL,
    SHADERBAKE_TESS_EVALUATION,
    SHADERBAKE_GEOMETRY,
    SHADERBAKE_FRAGMENT,
    SHADERBAKE_COMPUTE,
    SHADERBAKE_TASK,
    SHADERBAKE_MESH,
    SHADERBAKE_RAY_GENERATION,
    SHADERBAKE_INTERSECTION,
    SHADERBAKE_ANY_HIT,
    SHADERBAKE_CLOSEST_HIT,
    SHADERBAKE_MISS,
    SHADERBAKE_CALLABLE,
    SHADERBAKE_STAGE_COUNT
} shaderbake_stage;

typedef enum shaderbake_resource_kind {
    SHADERBAKE_UNIFORM_BLOCK,
    SHADERBAKE_STORAGE_BUFFER,
    SHADERBAKE_TEXTURE,
    SHADERBAKE_IMAGE,
    SHADERBAKE_SAMPLER,
    SHADERBAKE_SEPARATE_TEXTURE,
    SHADERBAKE_INPUT_ATTACHMENT,
    SHADERBAKE_ACCELERATION_STRUCTURE,
    SHADERBAKE_PUSH_CONSTANTS
} shaderbake_resource_kind;

typedef enum shaderbake_axis_kind {
    SHADERBAKE_SWITCH,
    SHADERBAKE_INTEGER,
    SHADERBAKE_REAL,
    SHADERBAKE_CHOICE,
    SHADERBAKE_BOOLEAN
} shaderbake_axis_kind;

typedef enum shaderbake_builtin_kind {
    SHADERBAKE_NUM_WORK_GROUPS,
    SHADERBAKE_BASE_VERTEX,
    SHADERBAKE_BUFFER_SIZES,
    SHADERBAKE_IMAGE_ATOMICS
} shaderbake_builtin_kind;

#define SHADERBAKE_NO_BINDING 0xFFFFFFFFu

/* For a list of `count` items. */
#define SHADERBAKE_LIST(type)                                                                                          \
    struct {                                                                                                           \
        type* items;                                                                                                   \
        uint32_t count;                                                                                                \
    }

typedef struct shaderbake_property {
    const char *name, *value;
} shaderbake_property;
typedef SHADERBAKE_LIST(shaderbake_property) shaderbake_properties;
typedef SHADERBAKE_LIST(double) shaderbake_numbers;

typedef struct shaderbake_code {
    shaderbake_target target;
    const char *bytes, *entry_point;
    uint32_t size;
} shaderbake_code;

typedef struct shaderbake_variable {
    const char *name, *type;
    uint32_t location, array_size, is_flat, component;
} shaderbake_variable;

typedef struct shaderbake_uniform {
    const char *name, *type, *initial;
    uint32_t binding, offset, array_size, array_stride, matrix_stride, set;
    shaderbake_numbers initial_value;
} shaderbake_uniform;

typedef struct shaderbake_member {
    const char *name, *type;
    uint32_t offset, size, array_size, array_stride, matrix_stride, is_row_major, is_unbounded;
} shaderbake_member;

typedef struct shaderbake_resource {
    const char *name, *type, *glsl_name;
    shaderbake_resource_kind kind;
    uint32_t binding, msl_index, hlsl_index, sampler_index, array_size, size, is_read_only;
    uint32_t set, hlsl_space, input_attachment_index, is_unbounded, is_shared;
    uint32_t webgpu_binding; /* Or SHADERBAKE_NO_BINDING. */
    SHADERBAKE_LIST(shaderbake_member) members;
} shaderbake_resource;

typedef struct shaderbake_constant {
    const char *name, *type;
    uint32_t id;
    double default_value;
} shaderbake_constant;

typedef struct shaderbake_builtin_buffer {
    const char* name;
    shaderbake_builtin_kind kind;
    uint32_t index;
    const struct shaderbake_builtin_buffer* next;
} shaderbake_builtin_buffer;

typedef struct shaderbake_sdl_count {
    const char* field;
    uint32_t count;
} shaderbake_sdl_count;

typedef SHADERBAKE_LIST(const shaderbake_variable*) shaderbake_variables;

typedef struct shaderbake_shader {
    shaderbake_stage stage;
    SHADERBAKE_LIST(shaderbake_code) codes;
    shaderbake_variables inputs, outputs;
    SHADERBAKE_LIST(const shaderbake_uniform*) uniforms;
    SHADERBAKE_LIST(const shaderbake_resource*) resources;
    SHADERBAKE_LIST(shaderbake_constant) constants;
    SHADERBAKE_LIST(shaderbake_sdl_count) sdl_counts;
    const shaderbake_builtin_buffer* first_builtin_buffer;
    uint32_t work_group_size[3];
} shaderbake_shader;

typedef struct shaderbake_parameter {
    const char *name, *type, *uniform, *default_value;
    shaderbake_numbers default_numbers;
} shaderbake_parameter;

typedef struct shaderbake_axis {
    const char* name;
    shaderbake_axis_kind kind;
    SHADERBAKE_LIST(const char*) values;
    uint32_t default_value;
} shaderbake_axis;

typedef struct shaderbake_text {
    const char* bytes;
    uint32_t size;
} shaderbake_text;

typedef struct shaderbake_program {
    const char *file, *technique, *signature;
    shaderbake_properties properties, render_state, forced_render_state;
    SHADERBAKE_LIST(shaderbake_parameter) parameters;
    SHADERBAKE_LIST(shaderbake_axis) axes;
    /* What all its permutations have between them. */
    SHADERBAKE_LIST(shaderbake_variable) variables;
    SHADERBAKE_LIST(shaderbake_uniform) uniforms;
    SHADERBAKE_LIST(shaderbake_resource) resources;
    SHADERBAKE_LIST(shaderbake_shader) shaders;
    /* Sorted. Two bytes for each axis, high first; then a word for each stage. */
    SHADERBAKE_LIST(shaderbake_text) rows;
} shaderbake_program;

typedef struct shaderbake_archive {
    shaderbake_properties tools, options;
    SHADERBAKE_LIST(shaderbake_program) programs;
    void* allocations;
} shaderbake_archive;

/* A value is text: "true", "3", "0.5" or a choice. Null, "" and "false" clear the parameter. */
typedef shaderbake_property shaderbake_argument;

typedef struct shaderbake_permutation {
    /* By shaderbake_stage; null for those that it lacks. */
    const shaderbake_shader* stages[SHADERBAKE_STAGE_COUNT];
} shaderbake_permutation;

/* After either, even if it fails, shaderbake_close may be called. The bytes are copied. */
shaderbake_status shaderbake_open(shaderbake_archive* archive, const char* path);
shaderbake_status shaderbake_from_bytes(shaderbake_archive* archive, const void* bytes, size_t size);
void shaderbake_close(shaderbake_archive* archive);
const char* shaderbake_describe(shaderbake_status status);

/* A null or empty technique means "Default" or else the only one; such a signature, none or else the only one. */
const shaderbake_program* shaderbake_find_program(const shaderbake_archive* archive, const char* file,
                                                  const char* technique, const char* signature);
/* Parameters that are not named take their defaults. A null program gives SHADERBAKE_NO_PROGRAM. */
shaderbake_status shaderbake_find(const shaderbake_program* program, const shaderbake_argument* arguments, size_t count,
                                  shaderbake_permutation* found);

/* These give null, or 0, for what the shader does not have. */
const shaderbake_code* shaderbake_find_code(const shaderbake_shader* shader, shaderbake_target target);
const shaderbake_variable* shaderbake_find_input(const shaderbake_shader* shader, const char* name);
const shaderbake_uniform* shaderbake_find_uniform(const shaderbake_shader* shader, const char* name);
const shaderbake_resource* shaderbake_find_resource(const shaderbake_shader* shader, const char* name);
uint32_t shaderbake_find_sdl_count(const shaderbake_shader* shader, const char* field);

#ifdef __cplusplus
}
#endif
#endif

#if defined(SHADERBAKE_RUNTIME_IMPLEMENTATION) && !defined(SHADERBAKE_RUNTIME_IMPLEMENTED)
#define SHADERBAKE_RUNTIME_IMPLEMENTED

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* NOLINTBEGIN(modernize-use-nullptr, bugprone-macro-parentheses): this is C, and its macros take types. */

/* Checks every length and index, and gives only empty values after a fault. */
typedef struct shaderbake_reader {
    shaderbake_text rest;
    shaderbake_archive* archive;
    shaderbake_status* status;
} shaderbake_reader;

static int shaderbake_require(shaderbake_reader* in, int condition) {
    if (!condition && *in->status == SHADERBAKE_OK)
        *in->status = SHADERBAKE_DAMAGED;
    return *in->status == SHADERBAKE_OK;
}

/* Zeroed. Each allocation starts with a link to the one before. */
static void* shaderbake_allocate(shaderbake_reader* in, size_t count, size_t size) {
    const size_t link = 16;
    void** block = count <= (SIZE_MAX - link) / size ? (void**)calloc(1, link + count * size) : NULL;
    if (!block) {
        *in->status = SHADERBAKE_OUT_OF_MEMORY;
        return NULL;
    }
    *block = in->archive->allocations;
    in->archive->allocations = block;
    return (char*)block + link;
}

static uint32_t shaderbake_word_at(const char* at) {
    const unsigned char* b = (const unsigned char*)at;
    return b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
}

static const char* shaderbake_take(shaderbake_reader* in, uint32_t size) {
    in->rest.bytes += size;
    in->rest.size -= size;
    return in->rest.bytes - size;
}

static uint32_t shaderbake_read_word(shaderbake_reader* in) {
    return shaderbake_require(in, in->rest.size >= 4) ? shaderbake_word_at(shaderbake_take(in, 4)) : 0;
}

static uint32_t shaderbake_read_below(shaderbake_reader* in, uint32_t end) {
    const uint32_t number = shaderbake_read_word(in);
    return shaderbake_require(in, number < end) ? number : 0;
}

static shaderbake_text shaderbake_read_text(shaderbake_reader* in) {
    const uint32_t size = shaderbake_read_word(in), words = size / 4 + 1;
    shaderbake_text text = {"", 0};
    if (shaderbake_require(in, words <= in->rest.size / 4 && in->rest.bytes[size] == '\0')) {
        text.bytes = shaderbake_take(in, 4 * words);
        text.size = size;
    }
    return text;
}

static const char* shaderbake_read_string(shaderbake_reader* in) {
    return shaderbake_read_text(in).bytes;
}

/* Each item takes a word at least, which bounds what a damaged count can ask for. */
static void* shaderbake_read_count(shaderbake_reader* in, uint32_t* count, size_t item_size) {
    const uint32_t wanted = shaderbake_read_word(in);
    void* items = wanted > 0 && shaderbake_require(in, wanted <= in->rest.size / 4)
                      ? shaderbake_allocate(in, wanted, item_size)
                      : NULL;
    *count = items ? wanted : 0;
    return items;
}

/* Allocates a list, and runs the next statement with `item` at each place in it, until there is a fault. */
#define SHADERBAKE_READ_EACH(in, list, type, item)                                                                     \
    (list).items = (type*)shaderbake_read_count(in, &(list).count, sizeof(type));                                      \
    for (type* item = (list).items; item && item < (list).items + (list).count && shaderbake_require(in, 1); ++item)

/* Not strtod, which follows the game's locale. Returns where the number ends, or null if there is none. */
static const char* shaderbake_parse_number(const char* text, double* number) {
    const double sign = *text == '-' ? -1 : 1;
    double digits = 0, scale = 1;
    long exponent = 0;
    int count = 0, is_fraction = 0;
    for (text += *text == '-' || *text == '+'; (*text >= '0' && *text <= '9') || (*text == '.' && !is_fraction);
         ++text) {
        if (*text == '.') {
            is_fraction = 1;
            continue;
        }
        digits = digits * 10 + (*text - '0');
        exponent -= is_fraction;
        ++count;
    }
    if (*text == 'e' || *text == 'E') {
        char* end = NULL;
        const long given = strtol(text + 1, &end, 10);
        exponent += given < -999 ? -999 : given > 999 ? 999 : given;
        text = end == text + 1 ? text : end;
    }
    for (long i = labs(exponent); i > 0; --i)
        scale *= 10;
    *number = sign * (exponent < 0 ? digits / scale : digits * scale);
    return count > 0 ? text : NULL;
}

static int shaderbake_is_number(const char* text, double* number) {
    const char* end = shaderbake_parse_number(text, number);
    return end && *end == '\0';
}

static shaderbake_numbers shaderbake_parse_numbers(shaderbake_reader* in, shaderbake_text text) {
    shaderbake_numbers numbers = {(double*)shaderbake_allocate(in, text.size / 2 + 1, sizeof(double)), 0};
    for (const char* at = text.bytes;
         numbers.items && (at = shaderbake_parse_number(at, numbers.items + numbers.count));) {
        ++numbers.count;
        if (*at++ != ' ')
            break;
    }
    return numbers;
}

static void shaderbake_read_properties(shaderbake_reader* in, shaderbake_properties* list) {
    SHADERBAKE_READ_EACH(in, *list, shaderbake_property, each) {
        each->name = shaderbake_read_string(in);
        each->value = shaderbake_read_string(in);
    }
}

static void shaderbake_read_parameters(shaderbake_reader* in, shaderbake_program* p) {
    SHADERBAKE_READ_EACH(in, p->parameters, shaderbake_parameter, each) {
        each->name = shaderbake_read_string(in);
        each->type = shaderbake_read_string(in);
        each->uniform = shaderbake_read_string(in);
        each->default_value = shaderbake_read_string(in);
    }
    SHADERBAKE_READ_EACH(in, p->axes, shaderbake_axis, axis) {
        axis->name = shaderbake_read_string(in);
        axis->kind = (shaderbake_axis_kind)shaderbake_read_below(in, SHADERBAKE_BOOLEAN + 1);
        SHADERBAKE_READ_EACH(in, axis->values, const char*, value) {
            *value = shaderbake_read_string(in);
        }
        axis->default_value = shaderbake_read_below(in, axis->values.count);
    }
}

static void shaderbake_read_tables(shaderbake_reader* in, shaderbake_program* p) {
    SHADERBAKE_READ_EACH(in, p->variables, shaderbake_variable, each) {
        each->name = shaderbake_read_string(in);
        each->type = shaderbake_read_string(in);
        each->location = shaderbake_read_word(in);
        each->array_size = shaderbake_read_word(in);
        each->is_flat = shaderbake_read_word(in);
    }
    SHADERBAKE_READ_EACH(in, p->uniforms, shaderbake_uniform, each) {
        each->name = shaderbake_read_string(in);
        each->type = shaderbake_read_string(in);
        each->initial = shaderbake_read_string(in);
        each->binding = shaderbake_read_word(in);
        each->offset = shaderbake_read_word(in);
        each->array_size = shaderbake_read_word(in);
        each->array_stride = shaderbake_read_word(in);
        each->matrix_stride = shaderbake_read_word(in);
    }
    SHADERBAKE_READ_EACH(in, p->resources, shaderbake_resource, each) {
        each->name = shaderbake_read_string(in);
        each->type = shaderbake_read_string(in);
        each->kind = (shaderbake_resource_kind)shaderbake_read_below(in, SHADERBAKE_PUSH_CONSTANTS + 1);
        each->binding = shaderbake_read_word(in);
        each->msl_index = shaderbake_read_word(in);
        each->hlsl_index = shaderbake_read_word(in);
        each->sampler_index = shaderbake_read_word(in);
        each->array_size = shaderbake_read_word(in);
        each->size = shaderbake_read_word(in);
        each->glsl_name = "";
        each->webgpu_binding = SHADERBAKE_NO_BINDING;
    }
}

typedef SHADERBAKE_LIST(shaderbake_text) shaderbake_texts;

/* Reads a list of indices into a table, as pointers. */
#define SHADERBAKE_READ_INDICES(in, list, type, table)                                                                 \
    SHADERBAKE_READ_EACH(in, list, const type*, pointer) {                                                             \
        const uint32_t index = shaderbake_read_below(in, (table).count);                                               \
        *pointer = shaderbake_require(in, 1) ? &(table).items[index] : NULL;                                           \
    }

static void shaderbake_read_shader(shaderbake_reader* in, shaderbake_shader* shader, const shaderbake_program* p,
                                   shaderbake_texts objects) {
    shader->stage = (shaderbake_stage)shaderbake_read_below(in, SHADERBAKE_STAGE_COUNT);
    SHADERBAKE_READ_EACH(in, shader->codes, shaderbake_code, code) {
        code->target = (shaderbake_target)shaderbake_read_below(in, SHADERBAKE_WGSL + 1);
        const uint32_t object = shaderbake_read_below(in, objects.count);
        code->entry_point = shaderbake_read_string(in);
        if (shaderbake_require(in, 1)) {
            code->bytes = objects.items[object].bytes;
            code->size = objects.items[object].size;
        }
    }
    SHADERBAKE_READ_INDICES(in, shader->inputs, shaderbake_variable, p->variables)
    SHADERBAKE_READ_INDICES(in, shader->outputs, shaderbake_variable, p->variables)
    SHADERBAKE_READ_INDICES(in, shader->uniforms, shaderbake_uniform, p->uniforms)
    SHADERBAKE_READ_INDICES(in, shader->resources, shaderbake_resource, p->resources)
}

static void shaderbake_read_program(shaderbake_reader* in, shaderbake_program* p, shaderbake_texts objects) {
    p->file = shaderbake_read_string(in);
    p->technique = shaderbake_read_string(in);
    p->signature = shaderbake_read_string(in);
    shaderbake_read_properties(in, &p->properties);
    shaderbake_read_properties(in, &p->render_state);
    shaderbake_read_properties(in, &p->forced_render_state);
    shaderbake_read_parameters(in, p);
    shaderbake_read_tables(in, p);
    SHADERBAKE_READ_EACH(in, p->shaders, shaderbake_shader, shader) {
        shaderbake_read_shader(in, shader, p, objects);
    }
    const uint32_t key_size = 2 * p->axes.count;
    SHADERBAKE_READ_EACH(in, p->rows, shaderbake_text, row) {
        *row = shaderbake_read_text(in);
        shaderbake_require(in, row->size >= key_size && (row->size - key_size) % 4 == 0);
        for (uint32_t at = key_size; shaderbake_require(in, 1) && at < row->size; at += 4)
            shaderbake_require(in, shaderbake_word_at(row->bytes + at) < p->shaders.count);
    }
}

/* One record of what the tables of version 1 have no place for. Its text may itself be a list. */
typedef struct shaderbake_addendum {
    uint32_t kind, index, word_count, words[6];
    shaderbake_text text;
} shaderbake_addendum;

/* The kinds, as in the C++ header. Those from later releases are passed over. */
enum {
    SHADERBAKE_ADDS_WORK_GROUP_SIZE,
    SHADERBAKE_ADDS_BUILTIN_BUFFER,
    SHADERBAKE_ADDS_COMPONENT,
    SHADERBAKE_ADDS_READ_ONLY,
    SHADERBAKE_ADDS_RESOURCE_PLACE,
    SHADERBAKE_ADDS_MEMBERS,
    SHADERBAKE_ADDS_UNIFORM_PLACE,
    SHADERBAKE_ADDS_CONSTANTS,
    SHADERBAKE_ADDS_SDL_COUNTS,
    SHADERBAKE_ADDS_PARAMETER_VALUE
};

static int shaderbake_is_addendum(shaderbake_reader* in, const shaderbake_addendum* a, uint32_t kind,
                                  uint32_t table_size, uint32_t words) {
    return a->kind == kind && shaderbake_require(in, a->index < table_size && a->word_count >= words);
}

static void shaderbake_add_to_shader(shaderbake_reader* in, const shaderbake_addendum* a, shaderbake_program* p) {
    if (shaderbake_is_addendum(in, a, SHADERBAKE_ADDS_WORK_GROUP_SIZE, p->shaders.count, 3)) {
        memcpy(p->shaders.items[a->index].work_group_size, a->words, 3 * sizeof(uint32_t));
    } else if (shaderbake_is_addendum(in, a, SHADERBAKE_ADDS_BUILTIN_BUFFER, p->shaders.count, 2)) {
        shaderbake_builtin_buffer* buffer = (shaderbake_builtin_buffer*)shaderbake_allocate(in, 1, sizeof *buffer);
        if (buffer && a->words[0] <= SHADERBAKE_IMAGE_ATOMICS) {
            buffer->name = a->text.bytes;
            buffer->kind = (shaderbake_builtin_kind)a->words[0];
            buffer->index = a->words[1];
            buffer->next = p->shaders.items[a->index].first_builtin_buffer;
            p->shaders.items[a->index].first_builtin_buffer = buffer;
        }
    } else if (shaderbake_is_addendum(in, a, SHADERBAKE_ADDS_CONSTANTS, p->shaders.count, 0)) {
        SHADERBAKE_READ_EACH(in, p->shaders.items[a->index].constants, shaderbake_constant, each) {
            each->name = shaderbake_read_string(in);
            each->type = shaderbake_read_string(in);
            each->id = shaderbake_read_word(in);
            shaderbake_parse_number(shaderbake_read_string(in), &each->default_value);
        }
    } else if (shaderbake_is_addendum(in, a, SHADERBAKE_ADDS_SDL_COUNTS, p->shaders.count, 0)) {
        SHADERBAKE_READ_EACH(in, p->shaders.items[a->index].sdl_counts, shaderbake_sdl_count, each) {
            each->field = shaderbake_read_string(in);
            each->count = shaderbake_read_word(in);
        }
    }
}

static void shaderbake_add_to_table(shaderbake_reader* in, const shaderbake_addendum* a, shaderbake_program* p) {
    if (shaderbake_is_addendum(in, a, SHADERBAKE_ADDS_COMPONENT, p->variables.count, 1)) {
        p->variables.items[a->index].component = a->words[0];
    } else if (shaderbake_is_addendum(in, a, SHADERBAKE_ADDS_UNIFORM_PLACE, p->uniforms.count, 1)) {
        p->uniforms.items[a->index].set = a->words[0];
        p->uniforms.items[a->index].initial_value = shaderbake_parse_numbers(in, a->text);
    } else if (shaderbake_is_addendum(in, a, SHADERBAKE_ADDS_PARAMETER_VALUE, p->parameters.count, 0)) {
        p->parameters.items[a->index].default_numbers = shaderbake_parse_numbers(in, a->text);
    } else if (shaderbake_is_addendum(in, a, SHADERBAKE_ADDS_READ_ONLY, p->resources.count, 0)) {
        p->resources.items[a->index].is_read_only = 1;
    } else if (shaderbake_is_addendum(in, a, SHADERBAKE_ADDS_RESOURCE_PLACE, p->resources.count, 6)) {
        shaderbake_resource* resource = &p->resources.items[a->index];
        resource->glsl_name = a->text.bytes;
        resource->set = a->words[0];
        resource->hlsl_space = a->words[1];
        resource->input_attachment_index = a->words[2];
        resource->is_unbounded = a->words[3];
        resource->is_shared = a->words[4];
        resource->webgpu_binding = a->words[5];
    } else if (shaderbake_is_addendum(in, a, SHADERBAKE_ADDS_MEMBERS, p->resources.count, 0)) {
        SHADERBAKE_READ_EACH(in, p->resources.items[a->index].members, shaderbake_member, each) {
            each->name = shaderbake_read_string(in);
            each->type = shaderbake_read_string(in);
            each->offset = shaderbake_read_word(in);
            each->size = shaderbake_read_word(in);
            each->array_size = shaderbake_read_word(in);
            each->array_stride = shaderbake_read_word(in);
            each->matrix_stride = shaderbake_read_word(in);
            each->is_row_major = shaderbake_read_word(in);
            each->is_unbounded = shaderbake_read_word(in);
        }
    }
}

static void shaderbake_read_addenda(shaderbake_reader* in) {
    for (uint32_t count = shaderbake_read_word(in); count > 0 && shaderbake_require(in, 1); --count) {
        shaderbake_addendum a = {0, 0, 0, {0}, {"", 0}};
        a.kind = shaderbake_read_word(in);
        const uint32_t owner = shaderbake_read_below(in, in->archive->programs.count);
        a.index = shaderbake_read_word(in);
        a.text = shaderbake_read_text(in);
        a.word_count = shaderbake_read_word(in);
        for (uint32_t i = 0; i < a.word_count && shaderbake_require(in, 1); ++i) {
            const uint32_t word = shaderbake_read_word(in);
            if (i < sizeof a.words / sizeof a.words[0])
                a.words[i] = word;
        }
        shaderbake_reader inner = {a.text, in->archive, in->status};
        if (shaderbake_require(in, 1)) {
            shaderbake_add_to_shader(&inner, &a, &in->archive->programs.items[owner]);
            shaderbake_add_to_table(&inner, &a, &in->archive->programs.items[owner]);
        }
    }
    shaderbake_require(in, in->rest.size == 0);
}

/* The CRC-32 of zip and PNG. */
static uint32_t shaderbake_crc32(const char* bytes, size_t size) {
    uint32_t table[256], crc = 0xFFFFFFFFu;
    for (uint32_t i = 0; i < 256; ++i) {
        table[i] = i;
        for (int bit = 0; bit < 8; ++bit)
            table[i] = (table[i] >> 1) ^ (table[i] & 1 ? 0xEDB88320u : 0);
    }
    for (size_t i = 0; i < size; ++i)
        crc = (crc >> 8) ^ table[(crc ^ (unsigned char)bytes[i]) & 255];
    return ~crc;
}

static void shaderbake_read_archive(shaderbake_reader* in) {
    const shaderbake_text all = in->rest;
    if (all.size == 0 || memcmp(all.bytes, "shdrbake", all.size < 8 ? all.size : 8) != 0)
        *in->status = SHADERBAKE_NOT_AN_ARCHIVE;
    else if (all.size >= 12 && shaderbake_word_at(all.bytes + 8) > 1)
        *in->status = SHADERBAKE_NEWER_VERSION;
    if (!shaderbake_require(in,
                            all.size >= 20 && shaderbake_word_at(all.bytes + 8) == 1 &&
                                shaderbake_word_at(all.bytes + 12) == shaderbake_crc32(all.bytes + 16, all.size - 16)))
        return;
    shaderbake_take(in, 20);
    shaderbake_read_properties(in, &in->archive->tools);
    shaderbake_read_properties(in, &in->archive->options);
    shaderbake_texts objects;
    SHADERBAKE_READ_EACH(in, objects, shaderbake_text, object) {
        *object = shaderbake_read_text(in);
    }
    SHADERBAKE_READ_EACH(in, in->archive->programs, shaderbake_program, program) {
        shaderbake_read_program(in, program, objects);
    }
    if (!shaderbake_require(in, in->rest.size == 0) || objects.count == 0)
        return;
    in->rest = objects.items[objects.count - 1];
    if (in->rest.size >= 16 && memcmp(shaderbake_take(in, 16), "shdrbake addenda", 16) == 0)
        shaderbake_read_addenda(in);
}

/* Takes the bytes from `file` if there is one, and else from `bytes`. */
static shaderbake_status shaderbake_load(shaderbake_archive* archive, FILE* file, const void* bytes, size_t size) {
    shaderbake_status status = SHADERBAKE_OK;
    shaderbake_reader in = {{"", (uint32_t)size}, archive, &status};
    memset(archive, 0, sizeof *archive);
    char* copy = shaderbake_require(&in, in.rest.size == size) ? (char*)shaderbake_allocate(&in, size, 1) : NULL;
    if (copy && file && fread(copy, 1, size, file) != size)
        status = SHADERBAKE_CANNOT_READ;
    if (copy && !file && size > 0)
        memcpy(copy, bytes, size);
    in.rest.bytes = copy;
    if (status == SHADERBAKE_OK)
        shaderbake_read_archive(&in);
    if (status != SHADERBAKE_OK)
        shaderbake_close(archive);
    return status;
}

shaderbake_status shaderbake_from_bytes(shaderbake_archive* archive, const void* bytes, size_t size) {
    return shaderbake_load(archive, NULL, bytes, size);
}

shaderbake_status shaderbake_open(shaderbake_archive* archive, const char* path) {
    shaderbake_status status = SHADERBAKE_CANNOT_READ;
    memset(archive, 0, sizeof *archive);
    FILE* file = fopen(path, "rb");
    if (!file)
        return status;
    /* A folder opens too, but cannot be read. */
    const long size = (fgetc(file) != EOF || !ferror(file)) && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (size >= 0 && fseek(file, 0, SEEK_SET) == 0)
        status = shaderbake_load(archive, file, NULL, (size_t)size);
    fclose(file);
    return status;
}

void shaderbake_close(shaderbake_archive* archive) {
    for (void* block = archive->allocations; block;) {
        void* earlier = *(void**)block;
        free(block);
        block = earlier;
    }
    memset(archive, 0, sizeof *archive);
}

const char* shaderbake_describe(shaderbake_status status) {
    static const char* const texts[] = {"no error",
                                        "cannot read the file",
                                        "it is not a shaderbake archive",
                                        "the archive is newer than this header reads",
                                        "the archive is damaged",
                                        "the archive has no such program",
                                        "the program has no such parameter",
                                        "the program was not baked with these values",
                                        "out of memory"};
    return texts[status];
}

/* Whether a part of a program's name is wanted. If it is left out, only `usual` is; or any, if `usual` is null. */
static int shaderbake_is_wanted(const char* part, const char* wanted, const char* usual) {
    wanted = wanted && *wanted ? wanted : usual;
    return !wanted || strcmp(part, wanted) == 0;
}

const shaderbake_program* shaderbake_find_program(const shaderbake_archive* archive, const char* file,
                                                  const char* technique, const char* signature) {
    /* The usual technique and signature first, then any signature, then the same for any technique. */
    for (int round = 0; round < 4; ++round) {
        const shaderbake_program* found = NULL;
        for (uint32_t i = 0; i < archive->programs.count; ++i) {
            const shaderbake_program* each = &archive->programs.items[i];
            if (strcmp(each->file, file) != 0 ||
                !shaderbake_is_wanted(each->technique, technique, round < 2 ? "Default" : NULL) ||
                !shaderbake_is_wanted(each->signature, signature, round % 2 == 0 ? "" : NULL))
                continue;
            if (found)
                return NULL;
            found = each;
        }
        if (found)
            return found;
    }
    return NULL;
}

/* The index of the value, or else the number of values. */
static uint32_t shaderbake_index_of(const shaderbake_axis* axis, const char* value) {
    const int is_switch = axis->kind == SHADERBAKE_SWITCH || axis->kind == SHADERBAKE_BOOLEAN;
    const int is_clear =
        !*value || strcmp(value, "false") == 0 || (axis->kind == SHADERBAKE_BOOLEAN && strcmp(value, "0") == 0);
    double wanted = 0, number = 0;
    const int is_number = shaderbake_is_number(value, &wanted);
    for (uint32_t i = 0; i < axis->values.count && !is_switch; ++i)
        if (strcmp(axis->values.items[i], value) == 0)
            return i;
    for (uint32_t i = 0; i < axis->values.count; ++i) {
        const char* label = axis->values.items[i];
        if (is_switch || is_clear
                ? (*label == '\0') == is_clear
                : is_number && shaderbake_is_number(label, &number) &&
                      (axis->kind == SHADERBAKE_INTEGER ? number == wanted : (float)number == (float)wanted))
            return i;
    }
    return axis->values.count;
}

/* Below, at or above 0, as the row sorts before, at or after the setting. */
static int shaderbake_compare_row(const shaderbake_program* program, const char* row,
                                  const shaderbake_argument* arguments, size_t count) {
    for (size_t i = 0; i < program->axes.count; ++i) {
        const shaderbake_axis* axis = &program->axes.items[i];
        const uint32_t stored = (unsigned char)row[2 * i] * 256u + (unsigned char)row[2 * i + 1];
        uint32_t wanted = axis->default_value;
        for (size_t k = 0; k < count; ++k)
            if (strcmp(arguments[k].name, axis->name) == 0)
                wanted = shaderbake_index_of(axis, arguments[k].value ? arguments[k].value : "");
        if (stored != wanted)
            return stored < wanted ? -1 : 1;
    }
    return 0;
}

static int shaderbake_has_parameter(const shaderbake_program* program, const char* name) {
    for (uint32_t i = 0; i < program->axes.count; ++i)
        if (strcmp(program->axes.items[i].name, name) == 0)
            return 1;
    for (uint32_t i = 0; i < program->parameters.count; ++i)
        if (strcmp(program->parameters.items[i].name, name) == 0)
            return 1;
    return 0;
}

shaderbake_status shaderbake_find(const shaderbake_program* program, const shaderbake_argument* arguments, size_t count,
                                  shaderbake_permutation* found) {
    memset(found, 0, sizeof *found);
    if (!program)
        return SHADERBAKE_NO_PROGRAM;
    for (size_t i = 0; i < count; ++i)
        if (!shaderbake_has_parameter(program, arguments[i].name))
            return SHADERBAKE_NO_PARAMETER;
    for (uint32_t low = 0, high = program->rows.count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        const shaderbake_text row = program->rows.items[middle];
        const int order = shaderbake_compare_row(program, row.bytes, arguments, count);
        if (order < 0) {
            low = middle + 1;
        } else if (order > 0) {
            high = middle;
        } else {
            for (uint32_t at = 2 * program->axes.count; at < row.size; at += 4) {
                const shaderbake_shader* shader = &program->shaders.items[shaderbake_word_at(row.bytes + at)];
                found->stages[shader->stage] = shader;
            }
            return SHADERBAKE_OK;
        }
    }
    return SHADERBAKE_NOT_BAKED;
}

const shaderbake_code* shaderbake_find_code(const shaderbake_shader* shader, shaderbake_target target) {
    for (uint32_t i = 0; i < shader->codes.count; ++i)
        if (shader->codes.items[i].target == target)
            return &shader->codes.items[i];
    return NULL;
}

#define SHADERBAKE_RETURN_NAMED(list, wanted)                                                                          \
    for (uint32_t i = 0; i < (list).count; ++i)                                                                        \
        if (strcmp((list).items[i]->name, wanted) == 0)                                                                \
            return (list).items[i];                                                                                    \
    return NULL

const shaderbake_variable* shaderbake_find_input(const shaderbake_shader* shader, const char* name) {
    SHADERBAKE_RETURN_NAMED(shader->inputs, name);
}

const shaderbake_uniform* shaderbake_find_uniform(const shaderbake_shader* shader, const char* name) {
    SHADERBAKE_RETURN_NAMED(shader->uniforms, name);
}

const shaderbake_resource* shaderbake_find_resource(const shaderbake_shader* shader, const char* name) {
    SHADERBAKE_RETURN_NAMED(shader->resources, name);
}

uint32_t shaderbake_find_sdl_count(const shaderbake_shader* shader, const char* field) {
    for (uint32_t i = 0; i < shader->sdl_counts.count; ++i)
        if (strcmp(shader->sdl_counts.items[i].field, field) == 0)
            return shader->sdl_counts.items[i].count;
    return 0;
}

/* NOLINTEND(modernize-use-nullptr, bugprone-macro-parentheses) */
#endif
